function histx_expand --description 'Expand history in the line, and succeed if it may run'
    # With a completion selected, Enter only accepts it. A change would close the list, and the line would run.
    set -l must_not_change
    __histx_is_due; and commandline --paging-mode; and __histx_may_have_selection
    and set must_not_change (commandline | string collect)

    if __histx_expand_for expand
        __histx_before_enter
        test -z "$must_not_change"; or test "$must_not_change" = (commandline | string collect); and return 0
    end
    commandline -f repaint
    return 1
end

function histx_expand_line --description 'Expand history in the line, and leave it in the editor'
    __histx_expand_for in-place
    commandline -f repaint
end

function histx_magic_space --description 'Expand history in the line, and insert a space'
    if not commandline --paging-mode
        __histx_expand_under_cursor space
    else if commandline --search-field &>/dev/null
        commandline --search-field --insert ' '
        return
    end
    commandline --insert ' '
    commandline -f expand-abbr
end

function __histx_expand_to_complete
    commandline --paging-mode; and return
    # With a reference after the cursor, its place in the new line would not be known.
    set -l after (commandline | string collect | string sub --start (math (commandline --cursor) + 1))
    string match -qr '@@TRIGGER@@' -- $after; and return
    commandline --current-token | string match -qr '@@TRIGGER@@'; and __histx_expand_under_cursor tab
end

# Keeps the cursor as far from the end of the line as it was.
function __histx_expand_under_cursor -a work
    set -l after (math (__histx_length) - (commandline --cursor))
    __histx_expand_for $work
    commandline --cursor (math max 0, (__histx_length) - $after)
end

function __histx_length
    math (commandline | string collect --no-trim-newlines | string length) - 1
end

# Whether the line is worth starting a process for.
function __histx_is_due
    __histx_edits_a_command; or return
    set -l line (commandline | string collect)
    string match -qr '@@TRIGGER@@' -- "$line"; and not abbr --query -- $line; and not functions -q -- $line
end

# Fails if the line must stay in the editor.
function __histx_expand_for -a work
    __histx_is_due; or return 0
    set -l line (commandline | string collect)
    test $work != in-place; and test "$line" = "$__histx_settled"; and return 0
    set -l reply (__histx_ask $line $work 2>/dev/null)
    set -q reply[4]; or return 0
    set -g __histx_memory $reply[3]
    test -n "$reply[4]"; and __histx_show $reply[4]\n; and commandline -f repaint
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
    return 0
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

