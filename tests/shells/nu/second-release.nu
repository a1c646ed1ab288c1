# History expansion for nushell. Save this, and `source` it at the end of config.nu.

# A record, since nushell would hand a string in $env to every program.
const HISTX_FIRST_STATE = {
    session: []   # the commands of this shell, since `history` has those of other shells too
    settled: ""   # the line after its last expansion, which is not expanded again
    memory: ""    # what histx asked us to keep for it
    restore: null # what our own key is about to overwrite in $env
    bound: null   # what Enter was last bound for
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

# Gives the fields of the reply, or none if histx cannot be run. Its messages go to our stderr.
def __histx_ask [line: string, ...work: string] {
    # Without the `^`, `which` would find the definition of histx's completions.
    let program = which ...(["histx"] | each {|name| "^" + $name }) | get 0?.path
    if $program == null { return [] }
    let file = if $nu.history-enabled { ["--file" $nu.history-path] } else { [] }
    let state = $env.__histx
    let commands = $state.session | each { get command }
    let private = $commands | where {|command| $command starts-with " " }
    let timed = $state.session | reverse | each {|event| $"($event.time) ($event.command)" }
    let question = [$line $state.settled $state.memory ...$commands "" ...$private "" ...$timed]
    let arguments = ["--dialect" "nu" ...$file hook "--shell-pid" $nu.pid ...$work]
    try {
        $question | str join (char nul) | run-external $program ...$arguments | into binary | decode utf-8 | split row (char nul)
    } catch { [] }
}

# nushell shows the hooks a key's `executehostcommand` as if it had been typed.
def __histx_is_bound [command: string] {
    $env.config.keybindings | to json --raw | str contains $'"cmd":($command | to json)'
}

def --env __histx_before_command [] {
    let line = commandline
    let was_entered = (__histx_take_mail).entered? == true or $line == $env.__histx.settled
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

# Expands the line in the editor. Gives histx's verdict and message.
def --env __histx_expand [work: string] {
    # To nushell, a key's command is a command like any other.
    __histx_set {restore: ($env | select --optional LAST_EXIT_CODE CMD_DURATION_MS)}
    let line = commandline
    let reply = __histx_ask $line $work
    if ($reply | length) < 4 {
        return {verdict: run, message: "histx: cannot be run, so the line was not expanded"}
    }
    __histx_set {memory: $reply.2}
    if $reply.0 == "error" { return {verdict: error, message: $reply.1} }
    __histx_set {settled: $reply.1}
    if $reply.1 != $line { commandline edit --replace $reply.1 }
    {verdict: $reply.0, message: $reply.3}
}

def __histx_show [message: string] {
    if $message != "" { print --stderr $"\n($message)" }
}

def --env __histx_expand_line [] {
    __histx_show (__histx_expand in-place).message
}

def --env __histx_expand_and_run [] {
    let reply = __histx_expand expand
    __histx_show $reply.message
    if not ($reply.verdict starts-with "run") { return }
    let line = commandline
    __histx_set {settled: $line}
    if (ast $line --json | get error) =~ 'UnexpectedEof|Unclosed' {
        commandline edit --insert "\n"
    } else if (__histx_nushell_would_expand $line) {
        # Under --accept, what it makes of the line would run unseen.
        __histx_show "histx: nushell's own `!` will change this line; press Enter to see how"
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

def --env __histx_builtin [name: string, arguments: list] {
    let reply = __histx_ask "" $name "--" ...($arguments | each { into string })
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

# `executehostcommand` leaves the editor, so Enter may use it only for a line that needs it. Menus
# make that choice: one with a single entry applies it and closes, and one with two stays open.
# `step` gets the line, the cursor and the mail, and gives the new mail.
def __histx_menu [name: string, step: closure] {
    let source = {|line, cursor|
        # With no entry it would stay open too, and no line could be run.
        let mail = try { do $step $line $cursor (__histx_take_mail) } catch { {} }
        try { __histx_send_mail $mail }
        let entry = {value: "", span: {start: $cursor, end: $cursor}}
        if $mail.stays_open? == true { [$entry $entry] } else { [$entry] }
    }
    {name: $name, source: $source, input_mode: full_buffer, marker: "", type: {layout: columnar}, style: {}}
}

def __histx_menus [] {
    [
        # Opens only if no menu of the user's is open.
        (__histx_menu histx_alone {|line, cursor, mail| {is_alone: true} })
        # Open while the cursor goes to the end and back.
        (__histx_menu histx_measure {|line, cursor, mail|
            {is_alone: $mail.is_alone?, length: ($mail.length? | default $cursor), stays_open: true}
        })
        (__histx_menu histx_decide {|line, cursor, mail|
            let is_due = $mail.is_alone == true and (__histx_is_due $line $mail.length)
            $mail | merge {is_due: $is_due, entered: true, stays_open: ($is_due or $mail.is_alone != true)}
        })
        # Reached only if the line has not run.
        (__histx_menu histx_stayed {|line, cursor, mail| {stays_open: $mail.is_due?} })
    ]
}

# nushell cuts a menu's line short at the first `!` that could be a reference of its own.
def __histx_is_due [start: string, length: int] {
    let settled = $env.__histx.settled
    let is_settled = $settled starts-with $start and ($settled | into binary | length) == $length
    not $is_settled and ($start =~ '(\x21)[^=~\s]' or ($start | into binary | length) + 1 < $length)
}

# `own` is what the key did before. With a menu open, it picks the entry and closes the menu.
def __histx_enter_event [own: any] {
    # The leading space keeps the command out of atuin's history.
    let expand = [{send: esc} {send: executehostcommand, cmd: " __histx_expand_and_run"}]
    # A menu does not open while another is open, and then `until` goes on to the next event.
    let steps = [
        {until: [{send: menu, name: histx_alone} {send: enter}]}
        {edit: movetoend, select: true}
        {send: menu, name: histx_measure}
        {edit: swapcursorandanchor}
        {send: enter}
        {send: menu, name: histx_decide}
        $own
        {send: menu, name: histx_stayed}
        {until: [{send: menu, name: histx_stayed} $expand]}
    ]
    # The history search of Ctrl-q passes over a list of events.
    {until: [$steps $own]}
}

# A binding for each mode of each key that runs the line, around that of the user.
def __histx_enter_bindings [others: list] {
    [[modifier keycode]; [none enter] [control char_j]] | each {|key|
        let bound = $others | where $"($it.modifier) ($it.keycode)" =~ $"\(?i)^($key.modifier) ($key.keycode)$"
        [emacs vi_insert vi_normal] | each {|mode|
            let usual = if $mode == vi_normal { [{send: vichangemode, mode: insert} {send: enter}] } else { {send: enter} }
            let own = $bound | where ($it.mode | to text) =~ $"\(?i)($mode)" | get event | prepend [$usual] | last
            if ($own | to json --raw) =~ '(?i)"send":"(enter|submit)' {
                {name: $"histx_($key.keycode)_($mode)", ...$key, mode: $mode, event: (__histx_enter_event $own)}
            }
        }
    } | flatten
}

def --env __histx_set_bindings [bindings: list] {
    # Any other assignment is merged into the list.
    $env.config.keybindings = []
    $env.config.keybindings = $bindings
}

# Before each prompt, so that it follows changes to the configuration.
def --env __histx_bind_enter [] {
    # This leans on the details of menus, so other versions have it only on request.
    let is_asked_for = $env.HISTX_ON_ENTER? | default ((version).version starts-with "0.115.")
    # Without quick completions, a menu with one entry would stay open.
    let is_wanted = $is_asked_for in [true "true"] and $env.config.completions.quick
    if $env.__histx.bound == [$is_wanted $env.config.keybindings $env.config.menus.name] { return }

    let others = $env.config.keybindings | where ($it.name? | default "") !~ '^histx_(enter|char_j)_'
    if $is_wanted {
        $env.config.menus ++= __histx_menus
        __histx_set_bindings ($others ++ (__histx_enter_bindings $others))
    } else {
        __histx_set_bindings $others
    }
    __histx_set {bound: [$is_wanted $env.config.keybindings $env.config.menus.name]}
}

# Once, however often this file is sourced.
if $env.__histx? == null {
    $env.__histx = $HISTX_FIRST_STATE
    $env.config.hooks.pre_execution = $env.config.hooks.pre_execution? | append {|| __histx_before_command }
    $env.config.hooks.pre_prompt = $env.config.hooks.pre_prompt? | append [
        {|| __histx_before_prompt; __histx_bind_enter }
        (__histx_take_free_name fc)
        (__histx_take_free_name r)
    ]
    # First in the list, so that the user's own Alt-x wins.
    __histx_set_bindings ($env.config.keybindings | prepend {
        name: histx
        modifier: alt
        keycode: char_x
        mode: [emacs vi_insert vi_normal]
        event: {send: executehostcommand, cmd: " __histx_expand_line"}
    })
}
