# History expansion for fish 3.6 and later. Load it with: histx init fish | source
status is-interactive; or return 0

set -g __histx_programs @@PROGRAMS@@
set -g __histx_arguments @@ARGUMENTS@@
# __histx_session  the commands of this shell, in the order they were typed
# __histx_private  those of them that must not reach the history file
# __histx_unlisted those of them that fish does not keep in its own list
# __histx_settled  the buffer after the last expansion, which is not expanded again
# __histx_memory   what histx asked us to keep for it

function __histx_on_prompt --no-scope-shadowing --on-event fish_prompt
    set -g __histx_at_prompt
    set -e __histx_has_read
    string match -q '3.*' $version; and set -g __histx_newest (__histx_newest_event)
end

# The mark ends with the function that called `read`. It is exported so that bindings see it meanwhile.
function __histx_on_read --no-scope-shadowing --on-event fish_read
    set -fx __histx_has_read 1
end

# Key bindings fire inside `read` too, and a binding at the prompt may call `read` itself.
function __histx_edits_a_command
    set -q __histx_at_prompt; or return
    set -q __histx_has_read; or return 0
    if string match -q '3.*' $version
        # fish 3 does not say, but `read` has a history of its own.
        __histx_has_file; and test -n "$__histx_newest"; and test "$__histx_newest" = "$(__histx_newest_event)"
    else
        not status is-interactive-read
    end
end

function __histx_newest_event
    builtin history search --show-time='%s ' --max 1 | string collect
end

function __histx_end_line --on-event fish_cancel
    set -q __histx_hides_line; and set -e fish_private_mode __histx_hides_line
    set -e __histx_settled
end

function __histx_file
    set -l name $fish_history fish
    test $name[1] = default; and set name fish
    echo $__fish_user_data_dir/$name[1]_history
end

function __histx_has_file
    not set -q fish_history; or test -n "$fish_history"
end

function __histx_is_private
    test -n "$fish_private_mode"; or not __histx_has_file
end

function __histx_must_not_save -a command
    string match -qr '^ ' -- $command; or __histx_is_private; and return
    functions -q fish_should_add_to_history; and not fish_should_add_to_history $command
end

function __histx_on_command --on-event fish_preexec -a command
    set -e __histx_at_prompt
    # As in fish's own list, a command with a leading space stays only until the next.
    string match -qr '^ ' -- "$__histx_session[-1]"; and set -e __histx_session[-1]
    if string match -qr '(^|[;&|(\n]) *(builtin +)?history +-*merge' -- $command
        set -e __histx_session
        __histx_forget
    end
    set -ga __histx_session $command
    __histx_must_not_save $command; and set -ga __histx_private $command
    # Such a list is thrown away when $fish_history changes.
    __histx_has_file; or test -n "$fish_private_mode"; or set -ga __histx_unlisted $command
    __histx_end_line
end

# fish lists a command that it does not save until the next Enter. One that has gone before that was deleted.
function __histx_before_enter
    set -q __histx_private[1]; and test -z "$fish_private_mode"; or return
    set -l last $__histx_private[-1]
    set -l newest (builtin history search --max 1 | string collect)
    test "$(string trim -- $last)" = "$(string trim -- $newest)"; and set -ga __histx_unlisted $last
end

function __histx_forget --on-event fish_exit --on-variable fish_history
    set -q __histx_memory[1]; and __histx_ask '' leave &>/dev/null
    set -e __histx_memory
end

# The arguments after the line go to histx. Prints the fields of its reply.
function __histx_ask -a line
    set -l program (command --search $__histx_programs)[1]
    test -n "$program"; or return
    # fish's own keys for an editor take these whether or not they are exported.
    for variable in FCEDIT EDITOR VISUAL
        set -q $variable; and set -fx $variable "$$variable"
    end
    set -l file
    if __histx_has_file
        set file --file (__histx_file)
        # What was deleted is otherwise still in the file.
        builtin history save
    end
    begin
        string join0 -- "$line" "$__histx_settled" "$__histx_memory" $__histx_session '' $__histx_private ''
        # The whole list would take fish too long to print, so histx reads the rest from the file.
        builtin history search --null --show-time='%s ' --max (math (count $__histx_session) + 100)
        string join0 -- '' $__histx_unlisted
    end | command $program $__histx_arguments $file hook --shell-pid $fish_pid $argv[2..] | string split0
end

