# bash 5.1 and later. PROMPT_COMMAND gives it our lines as stdin, and PS0 gives the real one back.

__histx_stdin= __histx_stderr= __histx_detour= __histx_editing=emacs PS1=$__histx_ps1 PS2=$__histx_ps2 PROMPT_COMMAND=()

__histx_ready() {
    __histx_status=$? __histx_last=$_
    __histx_reveal
    builtin trap - URG
    # After a syntax error in `$(...)`, bash 5.2 crashes at the next quote. Another error resets its parser.
    [[ $- == *e* ]] || builtin eval ')' || :
    # bash's own list stays empty, so that it has nothing to write to the file.
    builtin history -c
    __histx_hook
    __histx_take_editing
    if [[ $__histx_detour == due ]]; then
        __histx_detour=taken
        __histx_hide no-editing
        builtin trap - URG
        PS0=
        return
    fi
    __histx_detour=
    __histx_wait ready
    __histx_hide "$__histx_lines"
}

# The editing mode is histx's to follow, and stays off in bash.
__histx_take_editing() {
    if [[ -o vi ]]; then __histx_editing=vi; elif [[ -o emacs ]]; then __histx_editing=emacs; else return 0; fi
    builtin set +o vi +o emacs
    __histx_detour=due
}

# After `set -o vi`, readline would echo our lines and complete at their tabs. No hook can make bash
# leave it, but only a line that it has read. So it reads one more, with stderr shut, which calls this.
__histx_no_editing() {
    builtin set -o emacs +o emacs
    [[ -z $__histx_stderr ]] || exec 2>&"$__histx_stderr" {__histx_stderr}>&-
    __histx_stderr=
    return "$__histx_status"
}

# Last of all, and in a place of its own, which `PROMPT_COMMAND=...` leaves alone.
__histx_hook() {
    builtin local index hook='{ __histx_ready; builtin unset MAILPATH; [[ -z $__histx_detour ]]; } 2>/dev/null'
    hook+=' || exec {__histx_stderr}>&2 2>/dev/null'
    PROMPT_COMMAND[0]=${PROMPT_COMMAND[0]-}
    for index in "${!PROMPT_COMMAND[@]}"; do
        [[ ${PROMPT_COMMAND[index]} != "$hook" ]] || builtin unset 'PROMPT_COMMAND[index]'
    done
    PROMPT_COMMAND+=("$hook")
}

# While bash reads, it has our prompts, no `!` and no file. No command of the user's sees that.
__histx_hide() {
    __histx_ps0=${PS0-} __histx_ps1=${PS1-} __histx_ps2=${PS2-} __histx_flags=$- __histx_shopts=$BASHOPTS
    __histx_file=${HISTFILE+:$HISTFILE} __histx_chars=${histchars+:$histchars}
    [[ -z $__histx_file ]] || HISTFILE=
    builtin set +Hx
    # A hook that the user has just added runs after this, and may `set -H`.
    histchars=
    builtin shopt -s promptvars
    # A prompt's commands run in a subshell, but a trap runs in the shell, just before the command.
    builtin trap '{ __histx_begin "$_"; } 2>/dev/null' URG
    # They are read in the middle of the user's command, where only a simple one is understood.
    PS0='`__histx_poke`'$__histx_ps0 PS1= PS2='`__histx_wait more`'
    exec {__histx_stdin}<&0 <"$__histx_dir/$1"
}

# In the check for mail, its status becomes $?.
__histx_poke() { builtin set -- "$?"; builtin kill -URG "$$"; return "$1"; }

__histx_drop() { builtin trap - INT; builtin kill -INT "$$"; }

__histx_reveal() {
    [[ -n $__histx_stdin ]] || return 0
    exec <&"$__histx_stdin" {__histx_stdin}<&-
    builtin history -c
    __histx_stdin= PS0=$__histx_ps0 PS1=$__histx_ps1 PS2=$__histx_ps2
    [[ -z $__histx_file ]] || HISTFILE=${__histx_file#:}
    if [[ -n $__histx_chars ]]; then histchars=${__histx_chars#:}; else builtin unset histchars; fi
    [[ $__histx_flags != *H* ]] || builtin set -H
    [[ $__histx_flags != *x* ]] || builtin set -x
    [[ $__histx_shopts == *promptvars* ]] || builtin shopt -u promptvars
}

# Should the command unset PROMPT_COMMAND, the check for mail is the last thing before bash reads.
# So it is after a `set -o vi` in a sourced file, which makes bash skip PROMPT_COMMAND.
__histx_begin() {
    __histx_reveal
    builtin trap '{ __histx_recover "$_"; } 2>/dev/null' URG
    MAILCHECK=0 MAILPATH=$__histx_dir/mail'?`__histx_poke`'
    __histx_wait started
}

# Puts the hook back, and has bash read the mail, which is an empty line, and prompt again.
__histx_recover() { __histx_hook; __histx_take_editing; __histx_hide mail; }

__histx_with_options() { "$@" options "$SHELLOPTS:$BASHOPTS:$__histx_editing"; }

__histx_option() {
    case $1 in
    vi | emacs) [[ $2 == off ]] || __histx_editing=$1 ;;
    *) if [[ $2 == on ]]; then builtin shopt -s "$1" || builtin set -o "$1"
       else builtin shopt -u "$1" || builtin set +o "$1"; fi ;;
    esac
}

__histx_depth() { __histx_depth=$((${#FUNCNAME[@]} - 3)); }

__histx_aliases() {
    builtin shopt -q expand_aliases || return 0
    builtin local name
    for name in "${!BASH_ALIASES[@]}"; do builtin printf '%s=%s\0' "$name" "${BASH_ALIASES[$name]}"; done
}

__histx_names() { builtin compgen -a -b -k -A function; }

# $1 is the prompt's variable and $2 the event number.
__histx_prompt() {
    builtin local text="${!1-}"
    [[ $1 == PS1 ]] || text=$__histx_ps2
    text=${text//'\\'/'\134'}
    text=${text//'\!'/$2}
    __histx_return "$__histx_status"
    builtin printf %s "${text@P}"
}

__histx_number() { HISTCMD=$1; }

builtin echo '__histx_no_editing "$__histx_last" && : "$_"' >"$__histx_dir/no-editing"
builtin unset HISTCMD
builtin trap '{ __histx_leave; } 2>/dev/null' EXIT
__histx_hook
