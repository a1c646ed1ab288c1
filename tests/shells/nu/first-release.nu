# History expansion for nushell: Alt-x expands the line in place. Save this and `source` it in config.nu.

# The commands of this shell, since `history` has those of other shells too.
$env.config.hooks.pre_execution = $env.config.hooks.pre_execution? | default [] | append {||
    let line = commandline
    if $line != "__histx_expand" and ($line | str trim) != "" {
        let earlier = $env.__histx_session? | default [] | where {|command| not ($command | str starts-with " ") }
        $env.__histx_session = $earlier | append $line
        $env.__histx_settled = ""
    }
}

def __histx_ask [line: string, whole: bool] {
    let call = ["histx" "--dialect" "nu" "hook"]
    let session = $env.__histx_session? | default []
    let private = $session | where {|command| $command | str starts-with " " }
    let listed = if $whole { history | get command | reverse | each {|command| $"0 ($command)" } } else { [] }
    let flags = if $whole { ["--whole-after" ($session | length | into string)] } else { [] }
    let fields = [$line ($env.__histx_settled? | default "") ($env.__histx_memory? | default "")] ++ $session ++ [""] ++ $private ++ ["" ""] ++ $listed
    let answer = $fields | str join (char nul) | run-external ...$call ...$flags expand | complete
    $answer.stdout | split row (char nul)
}

def --env __histx_expand [] {
    let line = commandline
    mut reply = try { __histx_ask $line false } catch { [] }
    if $reply.0? == "more" {
        $reply = try { __histx_ask $line true } catch { [] }
    }
    if ($reply | length) < 3 {
        print --stderr "\nhistx: cannot be run, so the line was not expanded"
    } else if $reply.0 == "error" {
        print --stderr $"\n($reply.1)"
    } else {
        $env.__histx_memory = $reply.2
        $env.__histx_settled = $reply.1
        commandline edit --replace $reply.1
    }
}

$env.config.keybindings = $env.config.keybindings | where {|binding| $binding.name? != "histx" } | append {
    name: histx
    modifier: alt
    keycode: char_x
    mode: [emacs vi_insert vi_normal]
    event: {send: executehostcommand, cmd: "__histx_expand"}
}
