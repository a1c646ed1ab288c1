# zsh. precmd gives it our lines as stdin, and preexec gives the real one back.
#
# In between, the shell is "hidden", and no hook of the user's runs. Descriptors 8 and 9 are the real
# stdout and stderr while it waits.

# Without NOTIFY, a job's notice waits for the prompt, and is not written over the line.
builtin unsetopt promptsp promptcr notify
__histx_file=$HISTFILE
# On a pushed list, INC_APPEND_HISTORY_TIME does not write zsh's own events to the file.
builtin fc -p
HISTFILE=$__histx_file __histx_guarded= __histx_running= __histx_vetting= __histx_interrupted= PS1=$__histx_ps1 PS2=$__histx_ps2

# Each of our hooks starts with this. It turns off XTRACE, the DEBUG trap, and LOCAL_OPTIONS, which
# would undo the options that we set. zsh puts all three back when the hook returns.
__histx_prologue='builtin unsetopt xtrace localoptions; __histx_enter; __histx_traps=$options[localtraps]
    builtin setopt localtraps; builtin trap - DEBUG; options[localtraps]=$__histx_traps'

# $1 is `late` in a call by the guard.
__histx_ready() { {
    builtin set -- "${1-}" "$?"
    builtin eval "$__histx_prologue"
    __histx_status=$2 __histx_running=
    if [[ -z $1 && ( ${precmd_functions[-1]-} != __histx_ready || -n ${PERIOD-} ) ]]; then
        # Another hook comes after ours. It runs first, and then the guard brings us back.
        __histx_exit
        return 0
    fi
    # The guard would cost the next command its $pipestatus.
    [[ -n $1 || -z $__histx_guarded ]] || builtin sched -1 || builtin true
    __histx_guarded=
    builtin unsetopt zle promptsp promptcr
    __histx_need PS1 PS2
    __histx_wait ready
    __histx_hide
    [[ -z $1 ]] || return "$__histx_status"
    ((__histx_status == $2)) || builtin sched +0 '{ __histx_return $__histx_status && builtin true; } &>/dev/null'
} 8>&1 9>&2 &>/dev/null; }

# Should our hook not run last, or at all, what is scheduled still runs before zsh reads.
__histx_guard() {
    __histx_guarded=yes
    builtin sched +0 '__histx_ready late && builtin true'
}

__histx_begin() { {
    builtin eval "$__histx_prologue"
    __histx_reveal
    __histx_guard
    __histx_running=$HISTCMD __histx_in_hook=
    __histx_wait started
    [[ -z $__histx_interrupted ]] || { __histx_interrupted=; __histx_drop; return; }
    __histx_count
    __histx_call preexec "$@"
} 8>&1 9>&2 &>/dev/null; }

# After an empty line or a syntax error, the hooks come next.
__histx_resume() { {
    builtin set -- "$?"
    builtin eval "$__histx_prologue"
    __histx_status=$1
    __histx_reveal
    __histx_guard
    __histx_wait skipped
    __histx_call precmd
} 8>&1 9>&2 &>/dev/null; }

# Ends our code, and calls the hook that zsh has passed over while it was disabled.
__histx_call() {
    __histx_exit
    ((${+functions[$1]})) || return 0
    __histx_return "$__histx_status" && builtin true
    "$@" >&8 2>&9 8>&- 9>&-
}

# While zsh reads, it has our prompts, our hooks first, no `!` and no history file.
__histx_hide() {
    __histx_ps1=${PS1-} __histx_ps2=${PS2-} __histx_file=${HISTFILE+:$HISTFILE}
    __histx_may_set HISTFILE || __histx_file=
    __histx_options=(promptsubst "${options[promptsubst]}") __histx_chars=${histchars+:$histchars}
    __histx_disabled=(${(k)functions[(I)precmd]} ${(k)functions[(I)preexec]} ${(k)functions[(I)zshaddhistory]})
    ((!${#__histx_disabled[@]})) || builtin disable -f "${__histx_disabled[@]}"
    precmd_functions=(__histx_resume ${precmd_functions[@]:#__histx_ready} __histx_ready)
    preexec_functions=(__histx_begin ${preexec_functions[@]:#__histx_*})
    __histx_vetters=(${zshaddhistory_functions[@]-}) zshaddhistory_functions=(__histx_never_write)
    [[ -z $__histx_file ]] || HISTFILE=
    builtin setopt promptsubst
    # NO_BANG_HIST would come too late: zsh looks at it before precmd. No line holds a bare NUL.
    histchars=$'\0\0'${${__histx_chars:-:!^#}:3}
    # `%_` is to name what is open, without the substitution that waits.
    __histx_hidden=yes PS1= PS2='${${__histx_open::=${(%):-%_}}:+}`{ __histx_wait more; } 8>&2 9>&2 2>/dev/null`'
    exec {__histx_stdin}<&0
    exec {__histx_from}<"$__histx_dir/$__histx_lines"
    exec <&$__histx_from {__histx_from}<&-
}

__histx_reveal() {
    [[ -n $__histx_hidden ]] || return 0
    exec <&$__histx_stdin {__histx_stdin}<&-
    __histx_hidden= __histx_open= PS1=$__histx_ps1 PS2=$__histx_ps2
    ((!${#__histx_disabled[@]})) || builtin enable -f "${__histx_disabled[@]}"
    precmd_functions=(${precmd_functions[@]:#__histx_resume})
    preexec_functions=(__histx_stray ${preexec_functions[@]:#__histx_begin})
    zshaddhistory_functions=(${__histx_vetters[@]})
    [[ -z $__histx_file ]] || HISTFILE=${__histx_file#:}
    if [[ -n $__histx_chars ]]; then histchars=${__histx_chars#:}; else builtin unset histchars; fi
    options+=("${__histx_options[@]}")
}

# So zsh's own list has nothing new to write, whoever asks it to.
__histx_never_write() { builtin setopt localoptions localtraps noerrexit; builtin trap - ZERR; return 2; }

# Shows the command $1 to the zshaddhistory hooks. Its status is the first of theirs that is not 0.
__histx_vet() {
    builtin local __histx_hook __histx_verdict=0 __histx_vetting=yes
    __histx_reveal
    for __histx_hook in zshaddhistory ${zshaddhistory_functions[@]-}; do
        ((${+functions[$__histx_hook]})) || continue
        "$__histx_hook" "$1"$'\n' || __histx_verdict=$((__histx_verdict ? __histx_verdict : $?))
    done
    return "$__histx_verdict"
}

# The same for a typed command, where a failing hook must not end our conversation. As in zsh, the
# command is saved after an error, and dropped after Ctrl-C.
__histx_vet_typed() {
    builtin local __histx_answer=0
    repeat 1; do
        { __histx_vet "$1" || __histx_answer=$? } always {
            ((!TRY_BLOCK_ERROR)) || __histx_answer=0
            ((!TRY_BLOCK_INTERRUPT)) || __histx_answer=1 __histx_interrupted=yes
            TRY_BLOCK_ERROR=0 TRY_BLOCK_INTERRUPT=0
            # Ctrl-C would break every loop, and not just this one.
            break
        }
    done
    return "$__histx_answer"
}

# An error or Ctrl-C in a precmd hook skips ours and the guard, so zsh has read this line by itself.
__histx_stray() {
    __histx_before=$?
    __histx_record "$1"
}

# Records the command $1, which `fc` or `r` is about to run. An alias may make it private.
__histx_record() {
    builtin set -- "$1" "$__histx_before"
    [[ ! -o histignorespace || ! -o aliases ]] || builtin set -- "$@" "${(@kv)aliases[@]}"
    __histx_vet "$1" && builtin true
    __histx_builtin record "$?" "$1" "${@:3}" || builtin true
    __histx_enter; __histx_before=$2; __histx_exit
}

__histx_set_status() { __histx_status=$1; }

__histx_drop() { builtin setopt localtraps; builtin trap - INT; builtin kill -INT "$$"; }

# Once the line editor is loaded, its main keymap says whether the keys are vi's.
__histx_with_options() {
    builtin local __histx_on=":${(kj/:/)options[(R)on]}:" __histx_name __histx_locals=
    if builtin zmodload -e zsh/zle; then
        __histx_on=${__histx_on//:vi:/:}
        [[ $(builtin bindkey -lL main) != *' viins '* ]] || __histx_on+=vi
    fi
    for __histx_name in HISTFILE HISTSIZE SAVEHIST; do
        [[ ${parameters[$__histx_name]-} != *-local* ]] || __histx_locals+=$__histx_name:
    done
    "$@" options "$__histx_on" locals "$__histx_locals"
}

__histx_option() { options[$1]=$2; }

# zsh counts the next line before it runs precmd.
__histx_place() {
    __histx_depth=$((${#funcstack[@]} - 3)) __histx_in_hook=
    [[ $HISTCMD == "$__histx_running" ]] || __histx_in_hook=yes
}

__histx_aliases() { [[ ! -o aliases ]] || builtin printf '%s=%s\0' "${(@kv)aliases[@]}"; }

__histx_names() {
    builtin print -rl -- "${(@k)aliases}" "${(@k)builtins}" "${(@k)functions}" "${reswords[@]}"
}

# $1 is the prompt's variable and $2 the event number.
__histx_prompt() {
    builtin local text="${PS1-}"
    [[ $1 == PS1 ]] || { text=$__histx_ps2; options+=("${__histx_options[@]}"); }
    text=${${text//\%\%/$'\1'}//\%[\!h]/$2}
    text=${${text//\%_/${__histx_open-}}//$'\1'/%%}
    __histx_return "$__histx_status"
    builtin print -rn -- "${(%%)text}"
}

# The number of zsh's own newest event, two more characters, and its text.
__histx_newest() {
    builtin local number=$HISTCMD
    [[ $number == "$__histx_running" ]] || ((number--))
    builtin printf '%s  %s\n' "$number" "${history[$number]-}"
}

# Notes the number of the running line anew, after histx has added to the list.
__histx_count() { [[ -n $__histx_in_hook ]] || __histx_running=$HISTCMD; }

__histx_append() {
    builtin setopt localoptions nohistlexwords
    builtin fc -R "$__histx_dir/events"
}

# Of the $1 events, $2 are to stay. The others are copies that only fill the gaps in the numbers.
__histx_replace() {
    builtin setopt localoptions nohistexpiredupsfirst
    builtin local HISTFILE= HISTSIZE=1 SAVEHIST=0
    builtin fc -P
    builtin fc -p
    HISTSIZE=1
    builtin fc -R "$__histx_dir/skipped"
    HISTSIZE=999999999
    __histx_append
    HISTSIZE=$1
    builtin setopt histexpiredupsfirst
    SAVEHIST=$1 HISTSIZE=$2
}

# `print -s` stores what `print -n` would print.
print() {
    builtin local __histx_word
    builtin local -a __histx_flags
    for __histx_word; do
        case $__histx_word in
        (- | -- | -*[CfRuvxX]* | [^-]* | '') break ;;
        (*) __histx_flags+=("$__histx_word"); shift ;;
        esac
    done
    [[ ${__histx_flags[*]} == *[sS]* ]] || { builtin print "${__histx_flags[@]}" "$@"; return; }
    builtin print -v __histx_word "${(@)__histx_flags[@]//[sS]/n}" "$@" && __histx_builtin print "$__histx_word"
}

# A function's EXIT trap runs in its caller, where it can set the caller's own. A list that a
# zshaddhistory hook pushes is popped once it has the command.
fc() {
    if [[ ${1-} == -*p* && -n $__histx_vetting ]]; then
        builtin set -- -a "$@"
    elif [[ ${1-} == -*p* && "$1 ${2-}" == (-*a*\ *|*\ -a) ]] && ((${#funcstack[@]} > 1)); then
        builtin trap 'builtin trap "__histx_builtin leave" EXIT' EXIT
    fi
    __histx_builtin fc "$@"
}

__histx_after_start_up() {
    builtin eval "$__histx_prologue"
    precmd_functions=(${precmd_functions[@]:#__histx_ready} __histx_ready)
    __histx_wait started
    __histx_exit
}

__histx_end() { { builtin eval "$__histx_prologue"; __histx_leave; } &>/dev/null; }

precmd_functions=(__histx_ready) preexec_functions=() zshexit_functions=(__histx_end)
