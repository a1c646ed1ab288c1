# histx for zsh. In ~/.zshrc: eval "$(histx init zsh)"
# Nothing here resets the options, since they decide what HISTORY_IGNORE matches.

typeset -g __histx_state __histx_program __histx_latest __histx_heeded __histx_overwrites __histx_prompts

function __histx_keeps_any {
    # Under NO_RCS, zsh saves nothing as it exits. After `unset SAVEHIST` it goes by the old value, so try.
    [[ -o rcs && -n $(HISTORY_IGNORE=; builtin print -s trial; __histx_print_unsaved) ]]
}

function __histx_has_list {
    ((HISTCMD > 0))
}

# Call it in a subshell, since zsh then counts the commands as saved.
function __histx_print_unsaved {
    () { builtin fc -AI "$1" && builtin print -r -- "$(<"$1")"; } =(:)
}

function __histx_print_previous {
    builtin print -r -- "${history[$((HISTCMD - 1))]-}"
}

# As bash would list them, and without those that SHARE_HISTORY has brought in.
function __histx_list_own {
    builtin emulate -L zsh
    local -i count=0
    local number rest
    builtin fc -lL 1 $HISTCMD 2>/dev/null | command tail -n $((__histx_prompts + 1)) |
        while builtin read -r number rest; do builtin printf '%5d  %s\n' $((++count)) "$history[$number]"; done
}

function __histx_count_as_saved {
    builtin fc -AI =(:)
}

function __histx_save {
    builtin fc -AI
}

# zsh cannot empty its list, only shrink it to one event. That one goes last, when the file has been read.
function __histx_reload {
    builtin setopt localoptions nohistexpiredupsfirst noksharrays
    () { local HISTSIZE=1; builtin fc -R "$1"; } =(builtin print histx)
    # $history leaves out the newest event, except at the prompt, where HISTCMD is the line to come.
    local at_prompt="${#history}"
    local filler="$((HISTCMD - at_prompt))"
    builtin fc -R "$1"
    if [[ -n ${history[$filler]-} ]]; then () { local HISTSIZE="$1"; } $((${#history} - at_prompt)); fi
}

function __histx_only_overwrites {
    [[ ! -o appendhistory && ! -o incappendhistory && ! -o incappendhistorytime && ! -o sharehistory ]]
}

function __histx_at_prompt {
    __histx_prompts=$((__histx_prompts + 1))
    # What histx has only appended would be overwritten too.
    if [[ -e $__histx_receipt ]] && __histx_only_overwrites && __histx_has_file; then
        __histx_save_and_reload
    fi
    __histx_clear_receipt
    __histx_follow
    # No hook runs before Ctrl-D or a hang-up saves the list, so it must not overwrite the file then.
    if __histx_only_overwrites; then
        __histx_overwrites=1
        builtin setopt appendhistory
    fi
}

function __histx_before_command {
    if [[ -n $__histx_overwrites ]]; then
        __histx_overwrites=
        builtin unsetopt appendhistory
        __histx_follow
    fi
}

if [[ -o interactive ]]; then
    # The line editor holds on to events of the list.
    trap 'builtin zle || __histx_follow' URG
    builtin autoload -Uz add-zsh-hook
    add-zsh-hook precmd __histx_at_prompt
    add-zsh-hook preexec __histx_before_command
fi
