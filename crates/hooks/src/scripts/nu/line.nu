const HISTX_NUSHELL_EXPANDS = "histx: nushell's own `!` will change this line. Put a quote just before the `!`, or press Enter to see how"

# Gives histx's verdict, the line as it should now be, and a message for the user.
def --env __histx_expand [line: string, work: string] {
    let reply = __histx_ask $line $work
    if ($reply | length) < 4 {
        return {verdict: run, text: $line, message: "histx: cannot be run, so the line was not expanded"}
    }
    __histx_set {memory: $reply.2}
    if $reply.0 == "unfinished" { return {verdict: run, text: $line, message: ""} }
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

# Whether the line is now to be run.
def --env __histx_expand_to_run [] {
    if not ((__histx_expand_in_editor expand) starts-with "run") { return false }
    let line = commandline
    __histx_set {settled: $line}
    if (ast $line --json | get error) =~ 'UnexpectedEof|Unclosed' {
        commandline edit --insert "\n"
        return false
    }
    # Under --accept, what nushell makes of the line would run unseen.
    let is_at_risk = __histx_nushell_would_expand $line
    if $is_at_risk { __histx_show $HISTX_NUSHELL_EXPANDS }
    not $is_at_risk
}

# nushell looks at the first `!` that could be a reference, even in quotes.
def __histx_nushell_would_expand [line: string] {
    let first = $line | parse --regex '(?s)^(?<before>.*?)!(?<rest>[-!$0-9a-zA-Z].*)' | get 0?
    if $first == null or $first.before !~ '(^| )$' { return false }
    $first.rest =~ '^([!$]|-?\d)' or (history | where command starts-with $first.rest | is-not-empty)
}

