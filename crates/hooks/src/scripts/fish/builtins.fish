function __histx_return
    return $argv[1]
end

# No scope of its own, so that `set` in the command acts on the caller's.
function __histx_builtin --no-scope-shadowing
    set -l __histx_before $status
    set -l __histx_reply (__histx_ask '' $argv[1] -- $argv[2..])
    set -q __histx_reply[4]; and set -g __histx_memory $__histx_reply[4]
    switch "$__histx_reply[1]"
        case list failed usage
            printf '%s' $__histx_reply[2]
            return (math (contains --index $__histx_reply[1] list failed usage) - 1)
        case 'run*'
            if test (status stack-trace | string match -e __histx_builtin | count) -gt 4
                echo "$argv[1]: the command only reruns itself, so it was stopped" >&2
                return 1
            end
            printf '%s\n' $__histx_reply[3] >&2
            set -ga __histx_session $__histx_reply[2]
            if test $__histx_reply[1] = run-private; or __histx_must_not_save $__histx_reply[2]
                set -ga __histx_private $__histx_reply[2]
                set -ga __histx_unlisted $__histx_reply[2]
            else if string match -q '3.*' $version
                set -ga __histx_unlisted $__histx_reply[2]
            else
                builtin history append -- $__histx_reply[2]
            end
            set argv
            __histx_return $__histx_before
            eval $__histx_reply[2]
        case '*'
            command -q $__histx_programs; or echo "$argv[1]: histx is not installed" >&2
            return 1
    end
end

function histx_fc --no-scope-shadowing --description 'List, edit and rerun commands, as in zsh'
    __histx_builtin fc $argv
end

function histx_r --no-scope-shadowing --description 'Rerun a command, as in zsh'
    __histx_builtin r $argv
end

# At the first prompt, when the user's configuration has had its say.
function __histx_take_free_names --on-event fish_prompt
    functions --erase __histx_take_free_names
    for name in fc r
        type -q $name; or abbr --query $name; and continue
        function $name --no-scope-shadowing --description "histx_$name, while the name is free"
            set -l __histx_before $status
            set -l __histx_name (status function)
            if command -q $__histx_name
                command $__histx_name $argv
            else
                __histx_return $__histx_before
                __histx_builtin $__histx_name $argv
            end
        end
    end
end

