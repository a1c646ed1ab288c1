# Sets EDITOR to the editor of nushell's own Ctrl-O, if a program could not otherwise learn it.
def __histx_editor [] {
    let own = $env.config.buffer_editor? | append [] | where {|word| $word not-in [null ""] }
    let editor = if $own == [] { $env.EDITOR? } else { $own }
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

