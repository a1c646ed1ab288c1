# History expansion for nushell 0.101 and later. Save this in a folder that nushell autoloads.
# A flag that one of those versions lacks would stop it from parsing any of this file.

# A record, since nushell would hand a string in $env to every program.
const HISTX_FIRST_STATE = {
    session: []   # the commands of this shell, since `history` has those of other shells too
    settled: ""   # the line after its last expansion, which is not expanded again
    memory: ""    # what histx asked us to keep for it
    restore: null # what our own key is about to overwrite in $env
    bound: null   # the configuration that our keys were last bound for
    mailbox: null
    is_kept: false # whether `settled` holds at the next prompt: not after Ctrl-C or an empty line
}
# A menu cannot change $env, so it leaves word in the shell's mailbox. This is code for a hook to
# parse, since nushell has had a mailbox only since 0.104.
const HISTX_OPEN_MAILBOX = "__histx_set {mailbox: {
    send: {|mail| $mail | job send 0 --tag 448378203 }
    take: {|| job recv --tag 448378203 --timeout 0sec }
}}"

def --env __histx_set [changes: record] {
    $env.__histx = $env.__histx | merge $changes
}

def __histx_is_since [minor: int] {
    (version).major > 0 or (version).minor >= $minor
}

def __histx_send_mail [mail: record] {
    if $env.__histx.mailbox != null { do $env.__histx.mailbox.send $mail }
}

def __histx_take_mail [] {
    try { do $env.__histx.mailbox.take } catch { {} }
}

def __histx_show [message: string] {
    if $message != "" { print --stderr $"\n($message)" }
}

def --env __histx_keep_status [] {
    __histx_set {restore: {LAST_EXIT_CODE: $env.LAST_EXIT_CODE, CMD_DURATION_MS: $env.CMD_DURATION_MS}}
}

def __histx_program [] {
    # Without the `^`, `which` would find the definition of histx's completions.
    [@@PROGRAMS@@] | each {|name| which ("^" + $name) } | flatten | get 0?.path
}

# Gives the fields of the reply, or none if histx cannot be run. A builtin's messages go to our stderr.
def __histx_ask [line: string, ...work: string] {
    let program = __histx_program
    if $program == null { return [] }
    let file = if $nu.history-enabled { ["--file" $nu.history-path] } else { [] }
    let state = $env.__histx
    let commands = $state.session | each { get command }
    let private = $commands | where {|command| $command starts-with " " }
    let timed = $state.session | reverse | each {|event| $"($event.time) ($event.command)" }
    let question = [$line $state.settled $state.memory ...$commands "" ...$private "" ...$timed] | str join (char nul)
    let arguments = [@@ARGUMENTS@@ ...$file hook "--shell-pid" $nu.pid ...$work]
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
    __histx_set {is_kept: ($line != "" or ($mail.message? | is-not-empty))}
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

# At the first prompt, when the configuration has chosen the history file.
def --env __histx_start [] {
    let reply = __histx_ask "" start
    __histx_set {memory: ($reply.2? | default "")}
    __histx_show ($reply.3? | default "")
}

def --env __histx_before_prompt [] {
    if $env.__histx.bound == null { __histx_start }
    __histx_set ((__histx_take_mail).state? | default {})
    load-env ($env.__histx.restore | default {})
    __histx_set {restore: null, is_kept: false, settled: (if $env.__histx.is_kept { $env.__histx.settled } else { "" })}
}

