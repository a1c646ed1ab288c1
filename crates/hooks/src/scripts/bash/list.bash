# histx for bash. In ~/.bashrc: eval "$(histx init bash)"

function __histx_keeps_any {
    [[ ${HISTFILESIZE-} != 0 ]] || return 1
    # Nothing is appended under HISTSIZE=0, nor by an old bash whose whole list is new, so try.
    [[ -n $(builtin unset HISTIGNORE HISTCONTROL 2>/dev/null || :; builtin history -s trial; __histx_print_unsaved) ]]
}

function __histx_has_list {
    [[ -n $(builtin history 1) ]]
}

# Call it in a subshell, since bash then counts the commands as saved.
function __histx_print_unsaved {
    builtin history -a /dev/stdout
}

function __histx_print_previous {
    builtin fc -ln -1
}

function __histx_list_own {
    HISTTIMEFORMAT= builtin history "$__histx_prompts"
}

function __histx_count_as_saved {
    __histx_note_pause
    builtin history -a /dev/null
}

function __histx_save {
    builtin history -a
}

function __histx_reload {
    __histx_note_pause
    builtin history -c && builtin history -r "$1"
}

# If no command is unsaved, `set -o history` adds the whole file to the list again.
function __histx_note_pause {
    [[ -o history ]] || __histx_may_double=1
}

function __histx_catch_up {
    if [[ -e $__histx_receipt ]]; then __histx_has_written=1; fi
    __histx_clear_receipt
    __histx_follow
}

function __histx_at_prompt {
    local code=$?
    __histx_prompts=$((__histx_prompts + 1))
    __histx_catch_up
    if [[ -n ${__histx_may_double-} && -o history ]] && __histx_has_file; then
        __histx_may_double=
        __histx_save_and_reload
    fi
    # What histx has only appended, `history -n` would have saved again, and `history -w` overwritten.
    if [[ -n ${__histx_has_written-} && ${PROMPT_COMMAND[*]-} == *history\ -[nw]* ]] && __histx_has_file; then
        __histx_save_and_reload
    fi
    __histx_has_written=
    return "$code"
}

if [[ $- == *i* ]]; then
    # bash runs a trap only when the command in the foreground has ended.
    trap '__histx_catch_up && :' URG
    # The file may have changed since the prompt came, and bash has no hook before a command or its exit.
    if ! builtin declare -F history >/dev/null; then
        function history {
            if [[ ${1-} == -*w* && $BASH_SUBSHELL == 0 && ${BASHPID-$$} == "$$" ]]; then __histx_catch_up; fi
            builtin history "$@"
        }
        builtin export -fn history
    fi
    # First, before a `history -w` can write an old list. A child shell may inherit this without the hook.
    if [[ ${PROMPT_COMMAND[*]-} != *__histx_at_prompt* ]]; then
        PROMPT_COMMAND='${__histx_seen+__histx_at_prompt} && :'${PROMPT_COMMAND:+$'\n'$PROMPT_COMMAND}
    fi
fi
