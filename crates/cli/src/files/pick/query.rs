//! The query. skim's own editor panics at a key such as Ctrl-W if the text is not ASCII.

use skim::{prelude::Action, tui::App};
use tui_input::{Input, InputRequest};

/// In characters. skim cannot show more than 65,535 bytes.
const LONGEST: usize = 4096;

#[derive(Default)]
pub struct Query(Input);

impl Query {
    /// The query is one line, and holds nothing that a terminal would obey.
    pub fn insert(&mut self, text: &str) {
        let room = LONGEST.saturating_sub(self.0.value().chars().count());
        for character in text.chars().take(room) {
            let harmless = if character.is_control() { ' ' } else { character };
            self.0.handle(InputRequest::InsertChar(harmless));
        }
    }

    /// Says whether the action was one for the query.
    pub fn edit(&mut self, action: &Action) -> bool {
        let request = match action {
            Action::AddChar(character) => {
                self.insert(&character.to_string());
                return true;
            }
            Action::UnixWordRubout => {
                let kept = self.before_cursor().trim_end().trim_end_matches(|it| it != ' ');
                let kept = kept.chars().count();
                while self.0.cursor() > kept {
                    self.0.handle(InputRequest::DeletePrevChar);
                }
                return true;
            }
            Action::BackwardChar => InputRequest::GoToPrevChar,
            Action::ForwardChar => InputRequest::GoToNextChar,
            Action::BackwardWord => InputRequest::GoToPrevWord,
            Action::ForwardWord => InputRequest::GoToNextWord,
            Action::BeginningOfLine => InputRequest::GoToStart,
            Action::EndOfLine => InputRequest::GoToEnd,
            Action::BackwardDeleteChar => InputRequest::DeletePrevChar,
            Action::DeleteChar => InputRequest::DeleteNextChar,
            Action::DeleteCharEof if !self.0.value().is_empty() => InputRequest::DeleteNextChar,
            Action::BackwardKillWord => InputRequest::DeletePrevWord,
            Action::KillWord => InputRequest::DeleteNextWord,
            Action::UnixLineDiscard => InputRequest::DeleteFromStart,
            Action::Yank => InputRequest::Yank,
            _ => return false,
        };
        self.0.handle(request);
        true
    }

    /// Has skim show and match it.
    pub fn pass_to(&self, app: &mut App) {
        let value: String = self.0.value().chars().take(LONGEST).collect();
        app.input.cursor_pos = self.before_cursor().len().min(value.len()) as u16;
        if value != app.input.value {
            (app.input.value, app.pending_matcher_restart) = (value, true);
            app.item_list.jump_to_first();
        }
    }

    fn before_cursor(&self) -> &str {
        let (value, cursor) = (self.0.value(), self.0.cursor());
        &value[..value.char_indices().nth(cursor).map_or(value.len(), |(at, _)| at)]
    }
}
