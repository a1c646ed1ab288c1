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
