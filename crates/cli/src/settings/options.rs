//! The `-o` arguments: shell options and variables, under the shells' own names.

use super::names::{FLAGS, Flag, VARIABLES, Variable};

/// What was set, in order. The last setting of a name wins.
#[derive(Clone, Debug, Default)]
pub struct Options {
    flags: Vec<(Flag, bool)>,
    variables: Vec<(Variable, String)>,
    typed: Vec<String>,
}

impl Options {
    /// Adds settings such as `nobanghist` and `HISTSIZE=500`.
    pub fn with(mut self, settings: &[String]) -> Result<Self, String> {
        settings.iter().try_for_each(|setting| self.set(setting))?;
        self.typed.extend_from_slice(settings);
        Ok(self)
    }

    /// The settings as they were given.
    pub fn typed(&self) -> &[String] {
        &self.typed
    }

    /// `None` if the user left the option alone.
    pub fn flag(&self, wanted: Flag) -> Option<bool> {
        self.flags.iter().rev().find(|(flag, _)| *flag == wanted).map(|&(_, on)| on)
    }

    pub fn is_on(&self, flag: Flag) -> bool {
        self.flag(flag) == Some(true)
    }

    pub fn value(&self, wanted: Variable) -> Option<&str> {
        self.variables
            .iter()
            .rev()
            .find(|(variable, _)| *variable == wanted)
            .map(|(_, value)| value.as_str())
    }

    fn set(&mut self, setting: &str) -> Result<(), String> {
        let (name, value) =
            setting.split_once('=').map_or((setting, None), |(name, value)| (name, Some(value)));
        let variable = VARIABLES.iter().find(|(known, _)| *known == name);
        match (variable, flag_named(name), value) {
            (Some(&(_, variable)), _, Some(value)) => {
                self.variables.push((variable, value.to_owned()))
            }
            (Some(_), _, None) => return Err(format!("{name} needs a value: -o {name}=VALUE")),
            (None, Some(flag), None) => self.flags.push(flag),
            (None, Some(_), Some(_)) => {
                return Err(format!("{name} takes no value: use -o {name} or -o no{name}"));
            }
            (None, None, _) => {
                return Err(format!("unknown option {name}: did you mean {}?", nearest(name)));
            }
        }
        Ok(())
    }
}

fn flag_named(name: &str) -> Option<(Flag, bool)> {
    let find =
        |name: &str| FLAGS.iter().find(|(known, _)| folded(known) == name).map(|&(_, flag)| flag);
    let name = folded(name);
    find(&name).map(|flag| (flag, true)).or_else(|| Some((find(name.strip_prefix("no")?)?, false)))
}

fn nearest(name: &str) -> &'static str {
    let names = FLAGS.iter().map(|(name, _)| *name).chain(VARIABLES.iter().map(|(name, _)| *name));
    let name = folded(name);
    names.min_by_key(|known| strsim::damerau_levenshtein(&folded(known), &name)).unwrap_or_default()
}

fn folded(name: &str) -> String {
    name.replace('_', "").to_ascii_lowercase()
}
