# bash 5.1 and later. PROMPT_COMMAND gives it our lines as stdin, and PS0 gives the real one back.
#
# In between, the shell is "hidden", and no hook of the user's runs. $__histx_own is set while our
# own code runs. A redirection sets it, since a command would first fire the user's DEBUG trap.

__histx_stderr= __histx_detour= __histx_editing=emacs PS1=$__histx_ps1 PS2=$__histx_ps2 PROMPT_COMMAND=()

__histx_last_hook='{ __histx_ready "$?" "$_" "$(builtin trap -p DEBUG)"; } &>/dev/null${__histx_own=}'
__histx_last_hook+=' || exec {__histx_stderr}>&2 2>/dev/null'

# Fails if it has sent bash on a detour.
__histx_ready() {
    __histx_enter
    [[ $__histx_detour == lost ]] || __histx_status=$1 __histx_last=$2
    __histx_need PS0 PS1 PS2 PROMPT_COMMAND histchars
    __histx_reveal
    if [[ -z $__histx_detour ]] && __histx_has_later_hook; then
        # That runs first, and then the guard brings us back.
        __histx_guard
        __histx_exit
        return 0
    fi
    builtin unset MAILPATH
    __histx_hook
    __histx_wrap_exit_trap
    # A new trap has just fired for this function, and may wait for its hook before it fires again.
    ! __histx_wrap_trap "$3" || __histx_run_hooks
    [[ $__histx_detour != taken ]] || __histx_detour=
    __histx_take_editing
    [[ -n $__histx_detour ]] || __histx_wait ready
    if [[ -n $__histx_detour ]]; then
        __histx_detour=taken
        __histx_hide detour
        return 1
    fi
    __histx_hide "$__histx_lines"
    # A prompt's commands run in a subshell, but a trap runs in the shell, just before the command.
    builtin trap '{ __histx_begin "$_"; } 2>/dev/null' URG
    # bash parses these in the middle of the user's command, so each must be one simple command.
    PS0='`__histx_poke`' PS2='`__histx_wait more`'
    # After an empty line or a syntax error, the hooks come next.
    PROMPT_COMMAND=('{ __histx_resume; } 2>/dev/null' "${__histx_hooks[@]}")
}

__histx_begin() {
    __histx_reveal
    __histx_guard
    __histx_last=
    __histx_wait started
    __histx_exit
}

__histx_resume() {
    # After a syntax error in `$(...)`, bash 5.2 crashes at the next quote. Another error resets its parser.
    [[ $- == *e* ]] || builtin eval ')' || builtin true
    __histx_reveal
    __histx_wait skipped
    __histx_exit
}

# Last of all, and in a place of its own, which `PROMPT_COMMAND=...` leaves alone.
__histx_hook() {
    builtin local index
    PROMPT_COMMAND[0]=${PROMPT_COMMAND[0]-}
    for index in "${!PROMPT_COMMAND[@]}"; do
        [[ ${PROMPT_COMMAND[index]} != "$__histx_last_hook" ]] || builtin unset 'PROMPT_COMMAND[index]'
    done
    PROMPT_COMMAND+=("$__histx_last_hook")
}

# Whether the command has added a hook after ours. One that only moves to the end, as
# bash-preexec's does at each prompt, has run already.
__histx_has_later_hook() {
    builtin local last="${PROMPT_COMMAND[*]: -1}" old
    [[ $last != "$__histx_last_hook" ]] || return 1
    for old in "${__histx_hooks[@]}"; do
        [[ $old != "$last" || ${#PROMPT_COMMAND[@]} != "${#__histx_hooks[@]}" ]] || return 1
    done
}

# Keeps the user's DEBUG trap from firing for our code. $1 is what `trap -p DEBUG` prints.
# Fails if there is no new trap.
__histx_wrap_trap() {
    builtin local start='case ${__histx_own-user} in user) '
    # Under `set -T`, the trap may have printed something first.
    [[ $1 == *"trap -- '"* ]] && builtin eval "builtin set -- '${1#*"trap -- '"}" || return
    [[ -n $1 && $1 != "$start"* ]] && builtin trap -- "$start$1"$'\n;; esac' DEBUG
}

# The user's EXIT trap runs inside ours, so that what it sets is heard of.
__histx_wrap_exit_trap() {
    builtin local trap= start='{ __histx_unhide "$?" && builtin true; } 2>/dev/null${__histx_own=}; '
    builtin trap -p EXIT >|"$__histx_dir/trap"
    IFS= builtin read -rd '' trap <"$__histx_dir/trap" || builtin true
    [[ $trap != *__histx_leave* ]] || return 0
    builtin eval "builtin set -- ${trap#trap -- }"
    # That is how POSIX mode shows that there is none.
    [[ ${1-} != - ]] || builtin set --
    builtin trap -- "$start${1-}"$'\n{ __histx_leave; } 2>/dev/null${__histx_own=}' EXIT
}

__histx_unhide() { __histx_reveal; __histx_exit; return "$1"; }

__histx_run_hooks() {
    for __histx_each in "${PROMPT_COMMAND[@]}"; do
        [[ $__histx_each == "$__histx_last_hook" ]] || { __histx_return "$__histx_status" && builtin true; builtin eval "$__histx_each"; }
    done
    __histx_wrap_trap "$(builtin trap -p DEBUG)"
    __histx_hook
}

# While bash reads the file $1, it has no prompts, no hooks but ours, no `!` and no history file.
__histx_hide() {
    __histx_ps0=${PS0-} __histx_ps1=${PS1-} __histx_ps2=${PS2-} __histx_flags=$- __histx_shopts=$BASHOPTS
    __histx_file=${HISTFILE+:$HISTFILE} __histx_chars=${histchars+:$histchars}
    __histx_may_set HISTFILE || __histx_file=
    __histx_hooks=("${PROMPT_COMMAND[@]}") __histx_indexes=("${!PROMPT_COMMAND[@]}")
    __histx_hidden=yes PS0= PS1= PROMPT_COMMAND=("$__histx_last_hook")
    [[ -z $__histx_file ]] || HISTFILE=
    builtin trap - URG
    builtin set +Hx
    histchars=
    builtin shopt -s promptvars
    exec {__histx_stdin}<&0 <"$__histx_dir/$1"
}

__histx_reveal() {
    [[ -n $__histx_hidden ]] || return 0
    exec <&"$__histx_stdin" {__histx_stdin}<&-
    # bash now takes its own list for saved, so that it has nothing to write to the file.
    builtin history -a /dev/null
    __histx_hidden= PS0=$__histx_ps0 PS1=$__histx_ps1 PS2=$__histx_ps2 PROMPT_COMMAND=()
    builtin local nth
    for nth in "${!__histx_hooks[@]}"; do PROMPT_COMMAND[${__histx_indexes[nth]}]=${__histx_hooks[nth]}; done
    [[ -z $__histx_file ]] || HISTFILE=${__histx_file#:}
    if [[ -n $__histx_chars ]]; then histchars=${__histx_chars#:}; else builtin unset histchars; fi
    [[ $__histx_flags != *H* ]] || builtin set -H
    [[ $__histx_flags != *x* ]] || builtin set -x
    [[ $__histx_shopts == *promptvars* ]] || builtin shopt -u promptvars
}

__histx_poke() { builtin kill -URG "$$"; }

# Should our hook not run last, or at all, the check for mail is the last thing before bash reads.
__histx_guard() {
    builtin trap '{ __histx_recover; } 2>/dev/null${__histx_own=}' URG
    # bash notices the first command's interrupt as it starts the second.
    MAILCHECK=0 MAILPATH=$__histx_dir/mail'?`__histx_rescue``builtin true`'
}

# The interrupt keeps bash from printing the notice of mail. It prints a newline on stderr instead.
__histx_rescue() {
    builtin echo "$?" >|"$__histx_dir/status"
    [[ ! -t 2 ]] || builtin printf '\e[A' >&2
    __histx_poke
    [[ $(builtin trap -p INT) == *\'* ]] || builtin kill -INT "$$"
}

# If bash was not interrupted, it is about to read. So it gets the mail, which is an empty line.
__histx_recover() {
    __histx_enter
    builtin read -r __histx_status <"$__histx_dir/status"
    __histx_take_editing
    __histx_detour=lost
    __histx_hook
    __histx_hide mail
}

# Only a line that bash has read can set `$?`, or make it leave its own editor. The detour is such
# a line, which calls this. stderr is shut meanwhile, since that editor would echo it.
__histx_end_detour() {
    builtin set -o emacs +o emacs
    # This takes the line out of bash's own list.
    builtin history -p '' >/dev/null
    [[ -z $__histx_stderr ]] || exec 2>&"$__histx_stderr" {__histx_stderr}>&-
    __histx_stderr=
    return "$__histx_status"
}

__histx_count() { builtin true; }

__histx_set_status() { __histx_status=$1 __histx_detour=due; }

# The editing mode is histx's to follow. In bash it stays off, or it would complete at our tabs.
__histx_take_editing() {
    if [[ -o vi ]]; then __histx_editing=vi; elif [[ -o emacs ]]; then __histx_editing=emacs; else return 0; fi
    builtin set +o vi +o emacs
    __histx_detour=due
}

# The start-up files find an editor, so that `bind` works there. Its first call reads .inputrc.
__histx_before_start_up() {
    builtin history -c
    builtin set -o "$__histx_editing"
    [[ ! -t 0 ]] || builtin bind -v >/dev/null
}

__histx_after_start_up() {
    __histx_enter
    __histx_need PROMPT_COMMAND
    __histx_wrap_trap "$1" || builtin true
    __histx_take_editing
    __histx_hook
    __histx_wait started
    __histx_exit
}

# With no editor, the first line that `bind` prints on stderr is a warning of that.
bind() {
    [[ ! -o vi && ! -o emacs ]] || { builtin bind "$@"; return; }
    builtin local status=0 said
    builtin bind "$@" 2>|"$__histx_dir/said" || status=$?
    builtin mapfile -s 1 said <"$__histx_dir/said"
    builtin printf %s "${said[@]}" >&2
    if [[ $* == *editing-mode* || ${1-} == -f ]]; then
        if [[ $(builtin bind -v 2>&1) == *'editing-mode vi'* ]]; then __histx_editing=vi; else __histx_editing=emacs; fi
    fi
    return "$status"
}

__histx_drop() { builtin trap - INT; builtin kill -INT "$$"; }

__histx_with_options() { "$@" options "$SHELLOPTS:$BASHOPTS:$__histx_editing"; }

__histx_option() {
    case $1 in
    vi | emacs) [[ $2 == off ]] || __histx_editing=$1 ;;
    *) if [[ $2 == on ]]; then builtin shopt -s "$1" || builtin set -o "$1"
       else builtin shopt -u "$1" || builtin set +o "$1"; fi ;;
    esac
}

# In a hook, a trap or `eval`, the line that is running is an event like any other to bash's `fc`.
__histx_place() {
    __histx_depth=$((${#FUNCNAME[@]} - 3)) __histx_in_hook=
    builtin local previous= number='\!' rest
    builtin fc -l -1 >|"$__histx_dir/previous" 2>/dev/null || builtin true
    IFS=$'\t' builtin read -r previous rest <"$__histx_dir/previous" || builtin true
    [[ $previous != "${number@P}" ]] || [[ $previous == 1 && $HISTCMD == 1 ]] || __histx_in_hook=yes
}

__histx_aliases() {
    builtin shopt -q expand_aliases || return 0
    builtin local name
    for name in "${!BASH_ALIASES[@]}"; do builtin printf '%s=%s\0' "$name" "${BASH_ALIASES[$name]}"; done
}

__histx_names() { builtin compgen -a -b -k -A function; }

# $1 is the prompt's variable and $2 the event number.
__histx_prompt() {
    builtin local text="${!1-}"
    [[ $1 != PS2 ]] || text=$__histx_ps2
    text=${text//'\\'/'\134'}
    text=${text//'\!'/$2}
    __histx_return "$__histx_status"
    builtin printf %s "${text@P}"
}

# The number of bash's own newest event, two more characters, and its text.
__histx_newest() { HISTTIMEFORMAT= builtin history 1; }

__histx_append() {
    builtin local HISTTIMEFORMAT= histchars='!^#'
    builtin history -r "$__histx_dir/events"
}

# $1 is how many events are to stay.
__histx_replace() {
    builtin local HISTSIZE=1 HISTTIMEFORMAT= histchars='!^#'
    builtin history -c
    builtin history -r "$__histx_dir/skipped"
    HISTSIZE=$1
    __histx_append
}

builtin echo '__histx_end_detour "$__histx_last" && builtin true "$_"' >"$__histx_dir/detour"
builtin trap '{ __histx_leave; } 2>/dev/null${__histx_own=}' EXIT
__histx_hook
