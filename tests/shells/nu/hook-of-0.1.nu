# History expansion for nushell. Save this, and `source` it at the end of config.nu.

# A record, since nushell would hand a string in $env to every program.
const HISTX_FIRST_STATE = {
    session: []   # the commands of this shell, since `history` has those of other shells too
    settled: ""   # the line after its last expansion, which is not expanded again
    memory: ""    # what histx asked us to keep for it
    restore: null # what our own key is about to overwrite in $env
    bound: null   # the configuration that our keys were last bound for
}
# A menu cannot change $env, so it leaves word in the shell's mailbox, under this tag.
const HISTX_TAG = 448378203

def --env __histx_set [changes: record] {
    $env.__histx = $env.__histx | merge $changes
}

def __histx_send_mail [mail: record] {
    $mail | job send 0 --tag $HISTX_TAG
}

def __histx_take_mail [] {
    try { job recv --tag $HISTX_TAG --timeout 0sec } catch { {} }
}

def __histx_show [message: string] {
    if $message != "" { print --stderr $"\n($message)" }
}

def --env __histx_keep_status [] {
    __histx_set {restore: ($env | select --optional LAST_EXIT_CODE CMD_DURATION_MS)}
}

# Gives the fields of the reply, or none if histx cannot be run. A builtin's messages go to our stderr.
def __histx_ask [line: string, ...work: string] {
    # Without the `^`, `which` would find the definition of histx's completions.
    let program = which ...(["histx"] | each {|name| "^" + $name }) | get 0?.path
    if $program == null { return [] }
    let file = if $nu.history-enabled { ["--file" $nu.history-path] } else { [] }
    let state = $env.__histx
    let commands = $state.session | each { get command }
    let private = $commands | where {|command| $command starts-with " " }
    let timed = $state.session | reverse | each {|event| $"($event.time) ($event.command)" }
    let question = [$line $state.settled $state.memory ...$commands "" ...$private "" ...$timed] | str join (char nul)
    let arguments = ["--dialect" "nu" ...$file hook "--shell-pid" $nu.pid ...$work]
    try {
        let reply = if $work.0 in [fc r] {
            $question | run-external $program ...$arguments | into binary
        } else {
            $question | run-external $program ...$arguments | complete | get stdout | into binary
        }
        $reply | decode utf-8 | split row (char nul)
    } catch { [] }
}

# nushell shows the hooks a key's `executehostcommand` as if it had been typed.
def __histx_is_bound [command: string] {
    $env.config.keybindings | to json --raw | str contains $'"cmd":($command | to json)'
}

def --env __histx_before_command [] {
    let line = commandline
    let mail = __histx_take_mail
    __histx_set ($mail.state? | default {})
    if $line == "" { __histx_keep_status }
    if $line in ["" $mail.text?] { __histx_show ($mail.message? | default "") }
    let was_entered = $line in [$mail.line? $env.__histx.settled]
    if ($line | str trim) == "" or (not $was_entered and (__histx_is_bound $line)) { return }
    # A command with a leading space stays only until the next.
    let earlier = $env.__histx.session | where not ($it.command starts-with " ")
    let event = {command: $line, time: (date now | format date "%s")}
    __histx_set {session: ($earlier | append $event), settled: ""}
    # The end of an overlay takes back all that was put in $env since it began.
    if $line =~ '\b(overlay\s+hide|deactivate)\b' { __histx_send_mail {state: $env.__histx} }
}

def --env __histx_before_prompt [] {
    __histx_set ((__histx_take_mail).state? | default {})
    load-env ($env.__histx.restore | default {})
    __histx_set {restore: null, settled: (if (commandline) == "" { "" } else { $env.__histx.settled })}
}

const HISTX_NUSHELL_EXPANDS = "histx: nushell's own `!` will change this line; press Enter to see how"

# Gives histx's verdict, the line as it should now be, and a message for the user.
def --env __histx_expand [line: string, work: string] {
    let reply = __histx_ask $line $work
    if ($reply | length) < 4 {
        return {verdict: run, text: $line, message: "histx: cannot be run, so the line was not expanded"}
    }
    __histx_set {memory: $reply.2}
    if $reply.0 == "error" { return {verdict: error, text: $line, message: $reply.1} }
    __histx_set {settled: $reply.1}
    {verdict: $reply.0, text: $reply.1, message: $reply.3}
}

# The keys fall back on the commands below where the menus cannot do the work. To nushell, a key's
# command is a command like any other, so it overwrites what is known of the one before.
def --env __histx_expand_in_editor [work: string] {
    __histx_keep_status
    let reply = __histx_expand (commandline) $work
    if $reply.text != (commandline) { commandline edit --replace $reply.text }
    __histx_show $reply.message
    $reply.verdict
}

def --env __histx_expand_line [] {
    __histx_expand_in_editor in-place | ignore
}

def --env __histx_expand_and_run [] {
    if not ((__histx_expand_in_editor expand) starts-with "run") { return }
    let line = commandline
    __histx_set {settled: $line}
    if (ast $line --json | get error) =~ 'UnexpectedEof|Unclosed' {
        commandline edit --insert "\n"
    } else if (__histx_nushell_would_expand $line) {
        # Under --accept, what it makes of the line would run unseen.
        __histx_show $HISTX_NUSHELL_EXPANDS
    } else {
        commandline edit --insert --accept ""
    }
}

# nushell looks at the first `!` that could be a reference, even in quotes.
def __histx_nushell_would_expand [line: string] {
    let first = $line | parse --regex '(?s)^(?<before>.*?)!(?<rest>[-!$0-9a-zA-Z].*)' | get 0?
    if $first == null or $first.before !~ '(^| )$' { return false }
    $first.rest =~ '^([!$]|-?\d)' or (history | where command starts-with $first.rest | is-not-empty)
}

# Sets EDITOR to the editor of nushell's own Ctrl-O, if a program could not otherwise learn it.
def __histx_editor [] {
    let editor = $env.config.buffer_editor? | append [] | compact --empty | default --empty $env.EDITOR?
    if ($editor | describe) !~ '^list' { return {} }
    {EDITOR: ($editor | each {|word| "'" + ($word | str replace --all "'" r#''\'''#) + "'" } | str join " ")}
}

def --env __histx_builtin [name: string, arguments: list] {
    let reply = with-env (__histx_editor) { __histx_ask "" $name "--" ...($arguments | each { into string }) }
    if ($reply | length) < 4 { error make --unspanned {msg: "histx cannot be run"} }
    __histx_set {memory: $reply.3}
    match $reply.0 {
        "list" => ($reply.1 | str replace --regex '\n$' "")
        "run" | "run-private" => {
            let space = if $reply.0 == "run-private" and not ($reply.1 starts-with " ") { " " } else { "" }
            __histx_set {settled: ($space + $reply.1)}
            commandline edit --replace ($space + $reply.1)
        }
        _ => (error make --unspanned {msg: $"($name) failed"})
    }
}

# List past commands, or edit them and put the result in the line, as in zsh.
def --env --wrapped histx_fc [...arguments] { __histx_builtin fc $arguments }

# Put a past command in the line, with replacements, as in zsh.
def --env --wrapped histx_r [...arguments] { __histx_builtin r $arguments }

# A definition cannot stand in an `if`, but a hook can make one on a condition.
def __histx_take_free_name [name: string] {
    {condition: {|| which $name | is-empty }, code: $"alias ($name) = histx_($name)"}
}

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
    {name: $name, source: $source, input_mode: full_buffer, marker: "", type: {layout: columnar}, style: {}}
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
    into binary | length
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
    if not $mail.is_read { return ($mail | merge {verdict: unread}) }
    if $is_settled or $mail.line !~ '(\x21)[^=~\s]' { return ($mail | merge {verdict: run}) }
    let reply = __histx_expand $mail.line $mail.work
    let is_at_risk = $reply.text != $mail.line and (__histx_nushell_would_expand $reply.text)
    let warning = if $is_at_risk { {verdict: edit, message: $HISTX_NUSHELL_EXPANDS} } else { {} }
    $mail | merge $reply | merge $warning | merge {state: ($env.__histx | select settled memory)}
}

def __histx_menus [] {
    let begin = {|work, mail| {mail: {work: $work, line: "", is_read: false, state: $mail.state?}} }
    let runs = {|mail| $mail.work? != "in-place" and $mail.verdict? in [run run-private null] }
    [
        (__histx_menu histx_expand {|line, cursor, mail| do $begin expand $mail })
        (__histx_menu histx_in-place {|line, cursor, mail| do $begin in-place $mail })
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

# `own` is what the key does without the menus. `fallback` is the command for a line that they cannot read.
def __histx_key_event [work: string, own: any, fallback: string] {
    let steps = [
        ...(__histx_reading_events)
        {send: menu, name: histx_decide}
        ...(__histx_if histx_changes [{edit: movetoend} {send: menu, name: histx_replace} {edit: movetoend}])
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

# The leading spaces keep these commands out of atuin's history.
const HISTX_EXPAND_LINE = " __histx_expand_line"
const HISTX_EXPAND_AND_RUN = " __histx_expand_and_run"

# A binding for each mode of each key that runs the line, around that of the user.
def __histx_enter_bindings [others: list] {
    # In normal mode the cursor is on a character, and an unfinished line breaks after that.
    let leave_normal = [{send: vichangemode, mode: insert} {edit: moveright}]
    [[modifier keycode]; [none enter] [control char_j]] | each {|key|
        let bound = $others | where $"($it.modifier) ($it.keycode)" =~ $"\(?i)^($key.modifier) ($key.keycode)$"
        [emacs vi_insert vi_normal] | each {|mode|
            let usual = if $mode == vi_normal { [...$leave_normal {send: enter}] } else { {send: enter} }
            let own = $bound | where ($it.mode | to text) =~ $"\(?i)($mode)" | get event | prepend [$usual] | last
            if ($own | to json --raw) =~ '(?i)"send":"(enter|submit)' {
                let event = __histx_key_event expand $own $HISTX_EXPAND_AND_RUN
                {name: $"histx_($key.keycode)_($mode)", ...$key, mode: $mode, event: $event}
            }
        }
    } | flatten
}

def __histx_alt_x_binding [has_menus: bool] {
    let command = {send: executehostcommand, cmd: $HISTX_EXPAND_LINE}
    let event = if $has_menus { __histx_key_event in-place $command $HISTX_EXPAND_LINE } else { $command }
    {name: histx, modifier: alt, keycode: char_x, mode: [emacs vi_insert vi_normal], event: $event}
}

# Before each prompt, so that it follows changes to the configuration.
def --env __histx_bind_keys [] {
    # This leans on the details of menus, so other versions have it only on request.
    let is_asked_for = $env.HISTX_ON_ENTER? | default ((version).version starts-with "0.115.")
    # Without quick completions, a menu with one entry would stay open.
    let has_menus = $is_asked_for in [true "true"] and $env.config.completions.quick
    if $env.__histx.bound == [$has_menus $env.config.keybindings $env.config.menus.name] { return }

    let others = $env.config.keybindings | where ($it.name? | default "") !~ '^histx($|_(enter|char_j)_)'
    if $has_menus { $env.config.menus ++= __histx_menus }
    # Any other assignment is merged into the list.
    $env.config.keybindings = []
    # The last binding of a key wins, so the user's own Alt-x does.
    $env.config.keybindings = [
        (__histx_alt_x_binding $has_menus)
        ...$others
        ...(if $has_menus { __histx_enter_bindings $others } else { [] })
    ]
    __histx_set {bound: [$has_menus $env.config.keybindings $env.config.menus.name]}
}

# Once, however often this file is sourced.
if $env.__histx? == null {
    $env.__histx = $HISTX_FIRST_STATE
    $env.config.hooks.pre_execution = $env.config.hooks.pre_execution? | append {|| __histx_before_command }
    $env.config.hooks.pre_prompt = $env.config.hooks.pre_prompt? | append [
        {|| __histx_before_prompt; __histx_bind_keys }
        (__histx_take_free_name fc)
        (__histx_take_free_name r)
    ]
}
