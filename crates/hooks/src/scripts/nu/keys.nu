# The leading spaces keep these commands out of atuin's history.
const HISTX_EXPAND_LINE = " __histx_expand_line"
const HISTX_EXPAND_AND_RUN = " if (__histx_expand_to_run) { commandline edit --insert --accept '' }"

const HISTX_TAB = {until: [{send: menu, name: completion_menu} {send: menunext} {edit: complete}]}

def __histx_modes [] {
    [emacs vi_insert vi_normal] ++ (if (__histx_is_since 115) { [helix_insert helix_normal] } else { [] })
}

# What the key does in this mode: the last of the `others` that binds it, or else the `usual`.
def __histx_own_event [others: list, key: record, mode: string, usual: any] {
    $others
    | where {|it| $"($it.modifier) ($it.keycode)" =~ $"\(?i)^($key.modifier) ($key.keycode)$" }
    | where {|it| ($it.mode | to text) =~ $"\(?i)($mode)" }
    | get event | prepend [$usual] | last
}

# A binding for each mode of each key that runs the line or completes a word, around that of the user.
def __histx_wrapped_bindings [others: list] {
    # In normal mode the cursor is on a character, and an unfinished line breaks after that.
    let leave_normal = [{send: vichangemode, mode: insert} {edit: moveright}]
    # Until 0.107 a command cannot run the line, so that takes a second Enter.
    let fallback = if (__histx_is_since 107) { $HISTX_EXPAND_AND_RUN } else { $HISTX_EXPAND_LINE }
    [[modifier keycode]; [none enter] [control char_j] [none tab]] | each {|key|
        (if (__histx_is_since 110) { __histx_modes } else { [emacs] }) | each {|mode|
            let binding = {name: $"histx_($key.keycode)_($mode)", ...$key, mode: $mode}
            let enter = if $mode == vi_normal { [...$leave_normal {send: enter}] } else { {send: enter} }
            let own = __histx_own_event $others $key $mode (if $key.keycode == tab { $HISTX_TAB } else { $enter })
            if ($own | to json --raw) =~ '(?i)"send":"(enter|submit)' {
                {...$binding, event: (__histx_key_event expand $own $fallback)}
            } else if ($own | to json --raw) =~ '(?i)"send":"menunext' {
                {...$binding, event: (__histx_tab_event $own)}
            }
        }
    } | flatten
}

def __histx_alt_x_binding [has_menus: bool] {
    let command = {send: executehostcommand, cmd: $HISTX_EXPAND_LINE}
    let event = if $has_menus { __histx_key_event in-place $command $HISTX_EXPAND_LINE } else { $command }
    {name: histx, modifier: alt, keycode: char_x, mode: (__histx_modes), event: $event}
}

# Why the menus that Enter needs cannot work here, if they cannot.
def __histx_obstacle [] {
    let version = (version).version
    if not (__histx_is_since 104) { return $"nushell ($version) is older than 0.104" }
    # Until then its vi mode ignores a binding of Enter.
    if $env.config.edit_mode == vi and not (__histx_is_since 110) {
        return $"the vi mode of nushell ($version) is older than 0.110"
    }
    # A menu with one entry would stay open.
    if not $env.config.completions.quick { "$env.config.completions.quick is off" }
}

# Not at each start: a file in nushell's cache has what was last said.
def __histx_say_once [message: string] {
    let said = $nu.cache-dir | path join histx-said.txt
    if (try { open --raw $said }) == $message { return }
    print --stderr $message
    try { mkdir $nu.cache-dir; $message | save --force $said }
}

# Before each prompt, so that it follows changes to the configuration.
def --env __histx_bind_keys [] {
    let is_wanted = $env.HISTX_ON_ENTER? not-in [false "false"]
    let obstacle = __histx_obstacle
    let has_menus = $is_wanted and $obstacle == null
    if $env.__histx.bound == [$has_menus $env.config.keybindings $env.config.menus.name] { return }

    if $is_wanted and not $has_menus {
        __histx_say_once $"histx: ($obstacle), so Enter and Tab do not expand `!`. Alt-x does."
    }
    let others = $env.config.keybindings | where ($it.name? | default "") !~ '^histx($|_(enter|char_j|tab)_)'
    if $has_menus { $env.config.menus ++= __histx_menus }
    # Any other assignment is merged into the list.
    $env.config.keybindings = []
    # The last binding of a key wins, so the user's own Alt-x does.
    $env.config.keybindings = [
        (__histx_alt_x_binding $has_menus)
        ...$others
        ...(if $has_menus { __histx_wrapped_bindings $others } else { [] })
    ]
    __histx_set {bound: [$has_menus $env.config.keybindings $env.config.menus.name]}
}

# Once, however often this file is sourced.
if $env.__histx? == null {
    $env.__histx = $HISTX_FIRST_STATE
    $env.config.hooks.pre_execution = $env.config.hooks.pre_execution? | append {|| __histx_before_command }
    $env.config.hooks.pre_prompt = $env.config.hooks.pre_prompt? | append [
        {condition: {|| $env.__histx.mailbox == null and (__histx_is_since 104) }, code: $HISTX_OPEN_MAILBOX}
        {|| __histx_before_prompt; __histx_bind_keys }
        (__histx_take_free_name fc)
        (__histx_take_free_name r)
        # Until then, what a closure does to the configuration waits for the next assignment.
        ...(if (__histx_is_since 106) { [] } else { ["$env.config = $env.config"] })
    ]
}
