# zsh. precmd gives it our lines as stdin, and preexec gives the real one back.

# Without NOTIFY, a job's notice waits for the prompt, and is not written over the line.
builtin unsetopt promptsp promptcr notify
__histx_file=$HISTFILE
# On a pushed list, INC_APPEND_HISTORY_TIME does not write zsh's own events to the file.
builtin fc -p
HISTFILE=$__histx_file __histx_stdin= __histx_guarded= __histx_wanted=1 PS1=$__histx_ps1 PS2=$__histx_ps2

# zsh itself puts XTRACE and LOCAL_OPTIONS back when a hook returns. The second would undo our options.
__histx_ready() {
    { __histx_status=$?; builtin unsetopt xtrace localoptions; } 2>/dev/null
    __histx_reveal
    # It would cost the next command its $?.
    [[ -z $__histx_guarded ]] || builtin sched -1 || :
    __histx_guarded=
    # Ours come last and first, so that the user's hooks have the real stdin.
    precmd_functions=(${precmd_functions[@]:#__histx_ready} __histx_ready)
    preexec_functions=(__histx_begin ${preexec_functions[@]:#__histx_begin})
    builtin unsetopt zle promptsp promptcr
    __histx_wait ready
    __histx_hide
} 2>/dev/null

# While zsh reads, it has our prompts, no `!` and no file. No command of the user's sees that.
__histx_hide() {
    __histx_ps1=${PS1-} __histx_ps2=${PS2-} __histx_file=${HISTFILE+:$HISTFILE}
    __histx_options=(promptsubst "${options[promptsubst]}") __histx_chars=${histchars+:$histchars}
    [[ -z $__histx_file ]] || HISTFILE=
    builtin setopt promptsubst
    # NO_BANG_HIST would come too late: zsh looks at it before precmd. No line holds a bare NUL.
    histchars=$'\0\0'${${__histx_chars:-:!^#}:3}
    # `%_` is to name what is open, without the substitution that waits.
    PS1= PS2='${${__histx_open::=${(%):-%_}}:+}`{ __histx_wait more; } 2>/dev/null`'
    exec {__histx_stdin}<&0
    exec {__histx_from}<"$__histx_dir/$__histx_lines"
    exec <&$__histx_from {__histx_from}<&-
}

__histx_reveal() {
    [[ -n $__histx_stdin ]] || return 0
    exec <&$__histx_stdin {__histx_stdin}<&-
    __histx_stdin= __histx_open= PS1=$__histx_ps1 PS2=$__histx_ps2
    [[ -z $__histx_file ]] || HISTFILE=${__histx_file#:}
    if [[ -n $__histx_chars ]]; then histchars=${__histx_chars#:}; else builtin unset histchars; fi
    options+=("${__histx_options[@]}")
}

# Should the command empty precmd_functions, what is scheduled still runs before zsh reads.
__histx_begin() {
    { builtin unsetopt xtrace localoptions; } 2>/dev/null
    __histx_reveal
    __histx_count
    __histx_guarded=yes
    builtin sched +0 '__histx_guarded=; __histx_ready'
    __histx_wait started
} 2>/dev/null

__histx_drop() { builtin setopt localtraps; builtin trap - INT; builtin kill -INT "$$"; }

__histx_with_options() { "$@" options "${(kj/:/)options[(R)on]}"; }

__histx_option() { options[$1]=$2; }

__histx_depth() { __histx_depth=$((${#funcstack[@]} - 3)); }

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

__histx_number() { __histx_wanted=$1; }

# HISTCMD cannot be set, so blank events bring zsh's own list up to it, at two microseconds each.
__histx_count() {
    ((HISTCMD != __histx_wanted && __histx_wanted - HISTCMD <= 250000)) || return 0
    builtin local HISTFILE= HISTSIZE=1 SAVEHIST=0
    if ((HISTCMD > __histx_wanted)); then builtin fc -p; HISTSIZE=1; fi
    while ((HISTCMD < __histx_wanted)); do builtin print -s; done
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

# A function's EXIT trap runs in its caller, where it can set the caller's own.
fc() {
    if [[ ${1-} == -*p* && "$1 ${2-}" == (-*a*\ *|*\ -a) ]] && ((${#funcstack[@]} > 1)); then
        builtin trap 'builtin trap "__histx_builtin leave" EXIT' EXIT
    fi
    __histx_builtin fc "$@"
}

precmd_functions=(__histx_ready) preexec_functions=() zshexit_functions=(__histx_leave)
