//! What a builtin acts on: a shell's live lists, a history of the host's own, or just a file.

#[cfg(feature = "files")]
mod file;
mod hosted;
mod interface;
#[cfg(feature = "files")]
mod reading;
mod stack;

#[cfg(feature = "files")]
pub use self::file::FileTarget;
use self::hosted::Hosted;
pub(crate) use self::interface::{Push, Reading, Remarks, Subject, Writing};
pub use self::{hosted::HistoryMut, stack::Stack};

/// Any history that a [`Request`](crate::Request) can run on. You need not name it: pass
/// `&mut history` for a [`HistoryMut`] or a `FileTarget`.
pub struct Target<'a>(Kind<'a>);

enum Kind<'a> {
    Hosted(Hosted<'a>),
    #[cfg(feature = "files")]
    File(&'a mut FileTarget),
}

impl Target<'_> {
    pub(crate) fn subject(&mut self) -> &mut dyn Subject {
        match &mut self.0 {
            Kind::Hosted(hosted) => hosted,
            #[cfg(feature = "files")]
            Kind::File(file) => *file,
        }
    }
}

impl<'a, H: HistoryMut> From<&'a mut H> for Target<'a> {
    fn from(history: &'a mut H) -> Self {
        Self(Kind::Hosted(Hosted::new(history)))
    }
}

#[cfg(feature = "files")]
impl<'a> From<&'a mut FileTarget> for Target<'a> {
    fn from(file: &'a mut FileTarget) -> Self {
        Self(Kind::File(file))
    }
}
