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
    let program = which ...([@@PROGRAMS@@] | each {|name| "^" + $name }) | get 0?.path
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

