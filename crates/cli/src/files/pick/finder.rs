//! Hands skim the keys, each only when all before it have taken effect.
//!
//! skim's own loop would let an Enter that was typed ahead choose from the matches of an earlier query.

use std::{io, sync::atomic::Ordering, thread, time::Duration};

use ratatui::crossterm::event::Event as Input;
use skim::{
    prelude::Action,
    tui::{App, Event},
};

use super::{
    loader::{BATCH, Loader},
    query::Query,
    screen::Screen,
    view::{self, View},
};
use crate::{failure::Failure, signals};

/// How soon a key or new matches are drawn.
const SHORT_PAUSE: Duration = Duration::from_millis(10);
/// How soon a signal is noticed.
const LONG_PAUSE: Duration = Duration::from_millis(100);

pub struct Finder<'a> {
    app: App,
    loader: &'a Loader,
    screen: Screen,
    query: Query,
    view: View,
    chosen: Option<Vec<u8>>,
}

impl<'a> Finder<'a> {
    /// Gives the command that the user chooses.
    pub fn choose(app: App, loader: &'a Loader, query: &str) -> Result<Vec<u8>, Failure> {
        signals::defer()?;
        let mut finder = Self {
            app,
            loader,
            screen: Screen::open()?,
            query: Query::default(),
            view: View::default(),
            chosen: None,
        };
        finder.run(query)?;
        finder.chosen.ok_or(Failure::Told)
    }

    fn run(&mut self, query: &str) -> io::Result<()> {
        self.query.insert(query);
        self.query.pass_to(&mut self.app);
        self.app.restart_matcher(true);
        self.wait_until(|_| true);
        self.draw()?;
        self.loader.go_on();
        let mut is_final = false;
        while !self.app.should_quit && !signals::caught().load(Ordering::SeqCst) {
            self.app.restart_matcher(self.app.pending_matcher_restart);
            // Keys that come together are drawn once.
            let Some(input) = self.screen.input(if is_final { LONG_PAUSE } else { SHORT_PAUSE })?
            else {
                is_final = is_final || self.draw()?;
                continue;
            };
            is_final = false;
            match input {
                Input::Key(key) => self.handle(Event::Key(key))?,
                Input::Paste(text) => self.query.insert(&text),
                _ => {}
            }
            self.query.pass_to(&mut self.app);
        }
        Ok(())
    }

    /// Handles what follows from the event too.
    fn handle(&mut self, event: Event) -> io::Result<()> {
        use Action::{Accept, Down, PageDown, PageUp, Up};
        let mut next = Some(event);
        while let Some(event) = next {
            if let Event::Action(Accept(_) | Up(_) | Down(_) | PageUp(_) | PageDown(_)) = event {
                self.catch_up();
            }
            if let Event::Action(Accept(_)) = event {
                self.chosen = view::with_selected(&self.app, |entry| entry.command.to_vec());
            }
            match &event {
                Event::Render | Event::RunPreview => {}
                Event::Clear => self.screen.clear()?,
                Event::Action(action) if self.query.edit(action) => {}
                _ => {
                    self.app.handle_event(&mut self.screen.tui, &event).map_err(io::Error::other)?
                }
            }
            next = self.screen.tui.event_rx.try_recv().ok();
        }
        Ok(())
    }

    /// Waits for the order of the matches to be final. With no query, the first ones are so at once.
    fn catch_up(&mut self) {
        self.wait_until(|Self { app, .. }| {
            app.input.is_empty() && app.item_pool.num_taken() >= BATCH
        });
    }

    /// Whether each command has been matched against the query.
    fn is_complete(&self) -> bool {
        self.app.matcher_control.stopped()
            && !self.app.pending_matcher_restart
            && self.loader.has_all()
            && self.app.item_pool.num_not_taken() == 0
    }

    /// Lets the matcher work until it has done all, or rests and has done enough.
    fn wait_until(&mut self, is_enough: impl Fn(&Self) -> bool) {
        self.app.restart_matcher(self.app.pending_matcher_restart);
        while !(self.is_complete() || signals::caught().load(Ordering::SeqCst)) {
            if self.app.matcher_control.stopped() && is_enough(self) {
                break;
            }
            self.app.restart_matcher(false);
            thread::sleep(Duration::from_micros(200));
        }
        view::list_matches(&mut self.app);
    }

    /// Says whether the screen is now final.
    fn draw(&mut self) -> io::Result<bool> {
        let is_complete = self.is_complete();
        self.screen.tui.autoresize()?;
        let area = self.screen.tui.get_frame().area();
        let status = self.view.update(&mut self.app, area, is_complete)?;
        self.handle(Event::Action(Action::SetHeader(Some(status))))?;
        self.app.handle_event(&mut self.screen.tui, &Event::Render).map_err(io::Error::other)?;
        Ok(is_complete)
    }
}
