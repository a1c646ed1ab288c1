
# Ctrl-R opens the finder.
def --env __histx_pick [] {
    __histx_keep_status
    let program = __histx_program
    if $program == null { return (__histx_show "histx: cannot be run") }
    let picked = run-external $program pick "--" (commandline) | complete
    __histx_show ($picked.stderr | str trim)
    if $picked.exit_code != 0 { return }
    let choice = $picked.stdout | into binary | decode utf-8 | str replace --regex '\n$' ""
    commandline edit --replace $choice
    __histx_set {settled: $choice}
}

# At the first prompt, since the last binding of a key wins.
$env.config.hooks.pre_prompt = $env.config.hooks.pre_prompt | prepend {||
    if "histx_pick" not-in $env.config.keybindings.name? {
        let event = {send: executehostcommand, cmd: " __histx_pick"}
        let binding = {name: histx_pick, modifier: control, keycode: char_r, mode: (__histx_modes), event: $event}
        $env.config.keybindings = $env.config.keybindings | append $binding
    }
}
