# A key can run our code without leaving the editor in one way only: as the source of a menu. So a
# key's work is a list of events that open menus, which close again before anything is drawn.
# With one entry a menu applies it and closes, which adds one step to undo. With two it stays open.
# The menus hand a record on to each other, the mail.

# nushell cuts a menu's line short at each `!` that could be its own. We read past this many.
const HISTX_MOST_CUTS = 24
const HISTX_NO_CHANGE = {value: "", span: {start: 0, end: 0}}

# `source` gets the line, the cursor and the mail. It gives the new `mail`, and the `entries`.
def __histx_menu [name: string, source: closure] {
    let source = {|line, cursor|
        # With no entry it would stay open too, and no line could be run.
        let result = try { do $source $line $cursor (__histx_take_mail) } catch { {} }
        try { __histx_send_mail ($result.mail? | default {}) }
        $result.entries? | default [$HISTX_NO_CHANGE]
    }
    let input = if (__histx_is_since 114) { {input_mode: full_buffer} } else { {only_buffer_difference: false} }
    {name: $name, source: $source, ...$input, marker: "", type: {layout: columnar}, style: {}}
}

# A menu that closes if `holds` is true of the mail.
def __histx_condition [name: string, holds: closure] {
    __histx_menu $name {|line, cursor, mail|
        {mail: $mail, entries: (if (do $holds $mail) { null } else { [$HISTX_NO_CHANGE $HISTX_NO_CHANGE] })}
    }
}

# Sends `events` if the condition holds. `menuup` applies only while a menu is open.
def __histx_if [condition: string, events: list] {
    [{send: menu, name: $condition} {until: [{send: menuup} $events]} {send: esc}]
}

def __histx_size []: string -> int {
    into binary | bytes length
}

# Called with the cursor at the end. Takes off the start of the line, so that the next call sees more.
def __histx_read [start: string, cursor: int, mail: record] {
    if $mail.is_read? == true { return {mail: $mail} }
    let size = $start | __histx_size
    if $size >= $cursor { return {mail: ($mail | merge {line: ($mail.line + $start), is_read: true})} }
    {mail: ($mail | merge {line: $"($mail.line)($start)!"}), entries: [{value: "", span: {start: 0, end: ($size + 1)}}]}
}

# The mail, with histx's reply for the line that was read.
def __histx_decide [mail: record] {
    __histx_set ($mail.state? | default {})
    let is_settled = $mail.work == "expand" and $mail.line == $env.__histx.settled
    if not $mail.is_read {
        let is_second_enter = not (__histx_is_since 107) and $env.__histx.settled starts-with $mail.line
        return ($mail | merge {verdict: (if $is_second_enter { "run" } else { "unread" })})
    }
    # The cursor goes to the end of a new line, so Tab expands only the last word.
    let is_elsewhere = $mail.work == "tab" and (
        $mail.cursor < ($mail.line | __histx_size) or ($mail.line | split row " " | last) !~ '@@TRIGGER@@'
    )
    # Alt-x also takes back a doubtful expansion, which may have no `!` left.
    let is_plain = $mail.work != "in-place" and $mail.line !~ '(@@TRIGGER@@)[^=~\s]'
    if $is_settled or $is_elsewhere or $is_plain { return ($mail | merge {verdict: run}) }
    let reply = __histx_expand $mail.line $mail.work
    let is_at_risk = $reply.message == "" and $mail.work != "tab" and (__histx_nushell_would_expand $reply.text)
    let warning = if $is_at_risk { {verdict: edit, message: $HISTX_NUSHELL_EXPANDS} } else { {} }
    $mail | merge $reply | merge $warning | merge {state: ($env.__histx | select settled memory)}
}

def __histx_menus [] {
    let begin = {|work, cursor, mail| {mail: {work: $work, cursor: $cursor, line: "", is_read: false, state: $mail.state?}} }
    let runs = {|mail| $mail.work? != "in-place" and $mail.verdict? in [run run-private null] }
    [
        (__histx_menu histx_expand {|line, cursor, mail| do $begin expand $cursor $mail })
        (__histx_menu histx_in-place {|line, cursor, mail| do $begin in-place $cursor $mail })
        (__histx_menu histx_tab {|line, cursor, mail| do $begin tab $cursor $mail })
        (__histx_condition histx_has_begun {|mail| $mail.line? == "" and $mail.verdict? == null })
        (__histx_menu histx_read {|line, cursor, mail| __histx_read $line $cursor $mail })
        (__histx_condition histx_is_cut {|mail| $mail.is_read? == false })
        (__histx_menu histx_decide {|line, cursor, mail| {mail: (__histx_decide $mail)} })
        (__histx_condition histx_changes {|mail| $mail.text? not-in [null $mail.line?] })
        (__histx_menu histx_replace {|line, cursor, mail|
            {mail: $mail, entries: [{value: $mail.text, span: {start: 0, end: ($mail.line | __histx_size)}}]}
        })
        (__histx_condition histx_runs $runs)
        (__histx_condition histx_is_unread {|mail| $mail.verdict? == "unread" })
        (__histx_condition histx_has_message {|mail| ($mail.message? | is-not-empty) and not (do $runs $mail) })
    ]
}

# Leaves the line in the mail, and the editor as it was.
def __histx_reading_events [] {
    let read = {send: menu, name: histx_read}
    let undo = {edit: undo}
    let cuts = 1..$HISTX_MOST_CUTS
    [
        {edit: movetoend, select: true}
        $read
        ...(__histx_if histx_is_cut [...($cuts | each { $read }) ...($cuts | each { $undo }) $undo])
        # The move of the cursor counts as part of the step before it.
        $undo
        $undo
    ]
}

def __histx_expanding_events [] {
    [
        ...(__histx_reading_events)
        {send: menu, name: histx_decide}
        ...(__histx_if histx_changes [{edit: movetoend} {send: menu, name: histx_replace} {edit: movetoend}])
    ]
}

# `own` opens a menu of completions, or moves on in one that is open.
def __histx_tab_event [own: any] {
    {until: [{send: menunext} [{send: menu, name: histx_tab} ...(__histx_expanding_events) $own] $own]}
}

# `own` is what the key does without the menus. `fallback` is the command for a line that they cannot read.
def __histx_key_event [work: string, own: any, fallback: string] {
    let steps = [
        ...(__histx_expanding_events)
        ...(__histx_if histx_runs [$own])
        ...(__histx_if histx_is_unread [{send: executehostcommand, cmd: $fallback}])
        # For nushell this is an empty line, which changes nothing. Our hook then shows the message.
        ...(__histx_if histx_has_message [{send: executehostcommand, cmd: ""}])
    ]
    # No menu opens while one of the user's is open.
    let begin = {until: [{send: menu, name: $"histx_($work)"} $own]}
    # The history search of Ctrl-q passes over a list of events.
    {until: [[$begin ...(__histx_if histx_has_begun $steps)] $own]}
}

