//! This process as the host of a builtin.

use std::{
    env,
    io::{self, Write},
};

use histx_fc::Host;

use crate::{
    failure::warn,
    settings::{Settings, Variable},
    terminal::Guarded,
};

pub struct Console<'a> {
    pub settings: &'a Settings,
    pub output: Guarded<io::StdoutLock<'static>>,
}

impl Host for Console<'_> {
    fn output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    /// What `-o` has set wins, and the builtin finds that in its options.
    fn var(&self, name: &str) -> Option<String> {
        let is_set_here =
            Variable::named(name).is_some_and(|it| self.settings.options.value(it).is_some());
        env::var_os(name).filter(|_| !is_set_here).map(|value| value.to_string_lossy().into_owned())
    }

    fn warn(&mut self, message: &str) {
        warn(message);
    }
}
