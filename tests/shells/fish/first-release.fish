# History expansion for fish 3.6 and later. Load it with: histx init fish | source
if status is-interactive

set -g __histx_call 'histx' '--dialect' 'fish' 'hook'
# __histx_session  the commands of this shell, in the order they were typed
# __histx_private  those of them that must not reach the history file
# __histx_whole    fish's whole list, once it has been needed, so that event numbers hold still
# __histx_settled  the buffer after the last expansion, which is not expanded again
# __histx_memory   the last substitution and search

function __histx_on_prompt --on-event fish_prompt
    set -g __histx_at_prompt
end

# The Enter binding fires inside `read` too.
function __histx_on_read --on-event fish_read
    set -e __histx_at_prompt
end

function __histx_end_line --on-event fish_cancel
    set -q __histx_hides_line; and set -e fish_private_mode __histx_hides_line
    set -e __histx_settled
end

function __histx_is_private
    test -n "$fish_private_mode"; and return
    set -q fish_history; and test -z "$fish_history"
end

function __histx_on_command --on-event fish_preexec -a command
    set -e __histx_at_prompt
    # As in fish's own list, a command with a leading space stays only until the next.
    if string match -qr '^ ' -- "$__histx_session[-1]"
        set -e __histx_session[-1]
        test "$__histx_whole_after" -gt (count $__histx_session) 2>/dev/null
        and set __histx_whole_after (count $__histx_session)
    end
    if string match -qr '(^|[;&|(\n]) *(builtin +)?history +-*(delete|clear|merge)' -- $command
        set -e __histx_session __histx_whole __histx_whole_after __histx_memory
    end
    set -ga __histx_session $command
    if string match -qr '^ ' -- $command; or __histx_is_private
        or begin
            functions -q fish_should_add_to_history; and not fish_should_add_to_history $command
        end
        set -ga __histx_private $command
    end
    __histx_end_line
end

function __histx_list
    builtin history search --null --show-time='%s ' $argv
end

function __histx_load_whole
    set -q __histx_whole_after; and return
    set -g __histx_whole (__histx_list | string split0)
    set -g __histx_whole_after (count $__histx_session)
end

# The arguments after the first two go to histx. Prints a verdict, a text and the memory.
function __histx_ask -a line wants_whole
    command -q $__histx_call[1]; or return
    set -l whole
    if test $wants_whole = yes
        __histx_load_whole
        set whole --whole-after $__histx_whole_after
    end
    begin
        printf '%s\0' "$line" "$__histx_settled" "$__histx_memory" $__histx_session '' $__histx_private ''
        __histx_list --max 100
        test $wants_whole = yes; and string join0 -- '' $__histx_whole
    end | command $__histx_call $whole $argv[3..] | string split0
end

# Succeeds if the buffer may run.
function __histx_expand
    set -q __histx_at_prompt; and not commandline --paging-mode; or return 0
    set -l line (commandline | string collect)
    string match -qr '\x21|^ *\x5e' -- "$line"; or return 0

    set -l reply (__histx_ask "$line" no expand 2>/dev/null)
    test "$reply[1]" = more; and set reply (__histx_ask "$line" yes expand 2>/dev/null)
    set -q reply[3]; or return 0
    set -g __histx_memory $reply[3]
    if test $reply[1] = error
        # From the end of the buffer, with room for the prompt to be drawn again.
        set -l below (math (count (commandline)) - (commandline --line))
        string repeat --no-newline -n (math $below + 1) \n
        printf '%s' $reply[2]
        string repeat --no-newline -n (math (commandline --line) + (count (fish_prompt)) - 2) \n
        return 1
    end
    if string match -q '*-private' $reply[1]
        # With this function, a leading space is not enough to keep a line out of the file.
        if functions -q fish_should_add_to_history; and test -z "$fish_private_mode"
            set -g fish_private_mode 1
            set -g __histx_hides_line
        end
    end
    test "$reply[2]" = "$line"; or commandline --replace -- $reply[2]
    set -g __histx_settled $reply[2]
    string match -q 'run*' $reply[1]
end

function __histx_enter
    if __histx_expand
        commandline -f execute
    else
        commandline -f repaint
    end
end

function __histx_return
    return $argv[1]
end

# No scope of its own, so that `set` in the command acts on the caller's.
function __histx_builtin --no-scope-shadowing
    set -l __histx_before $status
    set -l __histx_reply (__histx_ask '' yes $argv[1] -- $argv[2..])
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
            if test $__histx_reply[1] = run-private
                set -ga __histx_private $__histx_reply[2]
            else if string match -qrv '^3\.' $version; and not __histx_is_private
                builtin history append -- $__histx_reply[2]
            end
            set argv
            __histx_return $__histx_before
            eval $__histx_reply[2]
        case '*'
            command -q $__histx_call[1]; or echo "$argv[1]: histx is not installed" >&2
            return 1
    end
end

function fc --no-scope-shadowing --description 'List, edit and rerun commands, as in zsh'
    __histx_builtin fc $argv
end

function r --no-scope-shadowing --description 'Rerun a command, as in zsh'
    __histx_builtin r $argv
end

function __histx_bind
    set -l keys enter ctrl-j
    string match -q '3.*' $version; and set keys \r \n
    for key in $keys
        bind --mode insert $key __histx_enter
        bind --mode replace --sets-mode insert $key __histx_enter
        if contains -- "$fish_key_bindings" fish_vi_key_bindings fish_hybrid_key_bindings
            bind --mode default --sets-mode insert $key __histx_enter
        else
            bind --mode default $key __histx_enter
        end
    end
end

function __histx_on_key_bindings --on-variable fish_key_bindings
    __histx_bind
end
__histx_bind

end
