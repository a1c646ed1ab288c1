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
    not $is_settled and ($start =~ '(@@TRIGGER@@)[^=~\s]' or ($start | into binary | length) + 1 < $length)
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
