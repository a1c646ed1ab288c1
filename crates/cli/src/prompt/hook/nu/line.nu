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

