# History expansion for fish 3.6 and later. Load it with: histx init fish | source
status is-interactive; or return 0

set -g __histx_programs 'histx'
set -g __histx_arguments '--dialect' 'fish'
# __histx_session  the commands of this shell, in the order they were typed
# __histx_private  those of them that must not reach the history file
# __histx_settled  the buffer after the last expansion, which is not expanded again
# __histx_memory   what histx asked us to keep for it
# __histx_message  what to tell the user if the line runs

# The Enter binding fires inside `read` too.
function __histx_on_prompt --on-event fish_prompt
    set -g __histx_at_prompt
end

function __histx_on_read --on-event fish_read
    set -e __histx_at_prompt
end

function __histx_end_line --on-event fish_cancel
    set -q __histx_hides_line; and set -e fish_private_mode __histx_hides_line
    set -e __histx_settled
    set -e __histx_message
end

function __histx_has_file
    not set -q fish_history; or test -n "$fish_history"
end

function __histx_is_private
    test -n "$fish_private_mode"; or not __histx_has_file
end

function __histx_on_command --on-event fish_preexec -a command
    set -e __histx_at_prompt
    test -n "$__histx_message"; and test "$command" = "$__histx_settled"; and echo $__histx_message >&2
    # As in fish's own list, a command with a leading space stays only until the next.
    string match -qr '^ ' -- "$__histx_session[-1]"; and set -e __histx_session[-1]
    if string match -qr '(^|[;&|(\n]) *(builtin +)?history +-*(delete|clear|merge)' -- $command
        set -e __histx_session
        __histx_forget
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

function __histx_forget --on-event fish_exit --on-variable fish_history
    set -q __histx_memory[1]; and __histx_ask '' leave &>/dev/null
    set -e __histx_memory
end

# The arguments after the line go to histx. Prints the fields of its reply.
function __histx_ask -a line
    set -l program (command --search $__histx_programs)[1]
    test -n "$program"; or return
    set -l file
    if __histx_has_file
        set -l name $fish_history fish
        test $name[1] = default; and set name fish
        set file --file $__fish_user_data_dir/$name[1]_history
        # What was deleted is otherwise still in the file.
        builtin history save
    end
    begin
        string join0 -- "$line" "$__histx_settled" "$__histx_memory" $__histx_session '' $__histx_private ''
        # The whole list would take fish too long to print, so histx reads the rest from the file.
        builtin history search --null --show-time='%s ' --max (math (count $__histx_session) + 100)
    end | command $program $__histx_arguments $file hook --shell-pid $fish_pid $argv[2..] | string split0
end

function histx_expand --description 'Expand history in the line, and succeed if it may run'
    # With a completion selected, Enter only accepts it. A change would close the list, and the line would run.
    set -l must_not_change
    __histx_is_due; and commandline --paging-mode; and __histx_may_have_selection
    and set must_not_change (commandline | string collect)

    if __histx_expand_for expand
        test -z "$must_not_change"; or test "$must_not_change" = (commandline | string collect); and return 0
    end
    commandline -f repaint
    return 1
end

function histx_expand_line --description 'Expand history in the line, and leave it in the editor'
    __histx_expand_for in-place
    test -n "$__histx_message"; and __histx_show $__histx_message\n
    set -e __histx_message
    commandline -f repaint
end

function histx_magic_space --description 'Expand history in the line, and insert a space'
    if not commandline --paging-mode
        set -l after (math (__histx_length) - (commandline --cursor))
        __histx_expand_for space
        commandline --cursor (math max 0, (__histx_length) - $after)
    else if commandline --search-field &>/dev/null
        commandline --search-field --insert ' '
        return
    end
    commandline --insert ' '
    commandline -f expand-abbr
end

function __histx_length
    math (commandline | string collect --no-trim-newlines | string length) - 1
end

# Whether the line is worth starting a process for.
function __histx_is_due
    set -q __histx_at_prompt; or return
    set -l line (commandline | string collect)
    string match -qr '\x21|^ *\x5e' -- "$line"; and not abbr --query -- $line; and not functions -q -- $line
end

# Fails if the line must stay in the editor.
function __histx_expand_for -a work
    __histx_is_due; or return 0
    set -l line (commandline | string collect)
    test $work != in-place; and test "$line" = "$__histx_settled"; and return 0
    set -l reply (__histx_ask $line $work 2>/dev/null)
    set -q reply[4]; or return 0
    set -g __histx_memory $reply[3]
    set -g __histx_message $reply[4]
    switch $reply[1]
        case unfinished
            return 1
        case error
            test $work = space; or __histx_show $reply[2]
            return 1
        case '*-private'
            # With this function, a leading space is not enough to keep a line out of the file.
            if functions -q fish_should_add_to_history; and test -z "$fish_private_mode"
                set -g fish_private_mode 1
                set -g __histx_hides_line
            end
    end
    if test "$reply[2]" != "$line"
        commandline --replace -- $reply[2]
        test $work = expand; and commandline -f suppress-autosuggestion
    end
    set -g __histx_settled $reply[2]
    string match -q 'run*' $reply[1]
end

# Prints below the buffer, and leaves room for the prompt to be drawn again.
function __histx_show -a text
    set -l prompt (fish_prompt)
    set -l indent (string length --visible -- "$prompt[-1]")[-1]
    set -l to_cursor (__histx_rows $indent (commandline --cut-at-cursor))
    string repeat --no-newline -n (math (__histx_rows $indent (commandline)) - $to_cursor + 1) \n
    printf '%s' $text
    string repeat --no-newline -n (math max 0, $to_cursor + (count $prompt) - 2) \n
end

# How many rows of the screen the lines take.
function __histx_rows -a indent
    set -l rows 0
    for width in (string length --visible -- $argv[2..])
        set rows (math --scale 0 "$rows + 1 + floor(($indent + $width) / $COLUMNS)")
    end
    echo $rows
end

# fish does not tell. But a selected completion stands before the cursor, and is among those of its own beginning.
function __histx_may_have_selection
    set -l typed (commandline --cut-at-cursor --current-process | string collect)
    set -l word (string match --regex --groups-only '(?:^|\s)((?:\\\\.|\S)+) ?$' -- "$typed")
    test -n "$word"; or return 1
    string match -qr '[\\\\\'"]' -- $word; and return 0
    set -l beginning (string replace --regex '\S ?$' '' -- $typed | string collect)
    contains -- $word (complete --do-complete "$beginning" | string split --fields 1 \t)
end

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
            if test $__histx_reply[1] = run-private
                set -ga __histx_private $__histx_reply[2]
            else if string match -qrv '^3\.' $version; and not __histx_is_private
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

# Puts histx_expand in front of whatever each key that runs a line is bound to.
function __histx_wrap_keys
    # A prompt may bind Enter when its file is loaded.
    functions -q fish_prompt fish_right_prompt
    set -l bindings (bind | string match --regex --entire '^bind\b.*(?:execute| (?:\\\\[rn]|enter|ctrl-(?:enter|j|m)) )')
    test "$bindings" = "$__histx_bindings"; and return
    for binding in (string match --invert '*histx_expand*' -- $bindings)
        echo $binding | read --tokenize --list words
        __histx_wrap $words[2..]
    end
    set -g __histx_bindings $bindings
end

# Takes the arguments of a `bind` command.
function __histx_wrap
    argparse --stop-nonopt preset k M= m= -- $argv 2>/dev/null; or return
    set -l key $argv[1]
    set -l commands $argv[2..]
    __histx_runs_line "$_flag_M" $key $commands; or return

    set -l script 'if histx_expand'
    for command in $commands
        contains -- $command (bind --function-names); and set command "commandline -f $command"
        set -a script $command
    end
    bind $_flag_preset $_flag_k -M$_flag_M -m$_flag_m -- $key (string join \n -- $script end | string collect)
end

function __histx_runs_line -a mode key
    set -l commands $argv[3..]
    test "$commands[1]" = execute; and return
    contains -- $key \r enter ctrl-m \n ctrl-j ctrl-enter; or return
    contains -- $key \r enter ctrl-m; and contains -- $mode '' insert replace; and return
    # Otherwise the key may have other work, as during a paste, so its commands must show that they run the line.
    set -l code $commands (functions -- (string split --fields 1 ' ' -- $commands) 2>/dev/null)
    string match -qr '(^|_|commandline .*)execute\b' -- $code
end

# Handlers run in the order they were defined, and this one should follow those that bind keys.
function __histx_watch_keys --on-event fish_preexec
    function __histx_on_keys --on-event fish_prompt --on-variable fish_key_bindings
        __histx_wrap_keys
    end
end
__histx_watch_keys
