//! What works in every nushell from the oldest that the hook supports.

use super::{EXPAND, HISTORY, nu};
use crate::sandbox::{Run, Sandbox};

/// The lines for config.nu, from the manual.
fn set_up() -> &'static str {
    let manual = include_str!("../../../docs/prompts.md");
    manual.split("```nu\n").nth(1).unwrap().split("```").next().unwrap()
}

#[test]
fn the_manuals_set_up_gives_the_key_and_the_builtins_and_says_once_what_is_off() {
    let sandbox = Sandbox::new();
    let minor = Run::of(sandbox.command("nu").args(["-n", "-c", "(version).minor"]), "").text();
    let has_enter = minor.trim().parse::<u32>().unwrap() >= 104;
    sandbox.write(HISTORY, "print old\n");
    for is_first_start in [true, false] {
        let config = [set_up(), "def mine [] { print a/b }", "$env.HISTX_ON_ENTER = true"];
        let mut terminal = nu(&sandbox, &config);
        terminal.enter("mine", "\na/b\n>").send("!?old?:0 !!").send(EXPAND).expect("> print mine");
        terminal.enter("", "\nmine\n>").enter("fc -l 1 1", "\n    1  print old\n>");
        terminal.enter("r old=gold 1", "\n> print gold").enter("", "\ngold\n>");
        terminal.enter("fc --help", "a strftime format\n>");
        terminal.enter("^echo !:0", if has_enter { "\nfc\n>" } else { "\n!:0\n>" });

        let screen = terminal.screen();
        let notices = screen.matches("Alt-x does").count();
        assert_eq!(notices, usize::from(is_first_start && !has_enter), "{screen}");
        assert!(!screen.contains("Error") && !screen.contains("Warning"), "{screen}");
    }
}

#[test]
fn the_rest_of_the_configuration_loads_when_histx_is_gone() {
    let sandbox = Sandbox::new();
    let set_up = set_up().replace("histx init", "no-histx init");
    nu(&sandbox, &[&set_up, "$env.MINE = 'loaded'"]).enter("$env.MINE", "\nloaded\n>");
}
