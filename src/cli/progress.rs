//! Shows the progress of long work on standard error, when that is a terminal.

use crate::platform::threads;
use crate::support::{Control, Result, error::guarded};
use crossbeam_channel::RecvTimeoutError;
use std::io::{IsTerminal, Write};
use std::time::Duration;

pub fn shown<T>(work: impl FnOnce(&Control) -> Result<T>) -> Result<T> {
    let control = Control::default();
    if !std::io::stderr().is_terminal() {
        return guarded(|| work(&control));
    }
    let (working, finished) = crossbeam_channel::bounded::<()>(0);
    let show = || {
        while finished.recv_timeout(Duration::from_millis(300)) == Err(RecvTimeoutError::Timeout) {
            let progress = control.progress();
            let share = progress.done.map(|done| format!(" {:.0}%", done * 100.0)).unwrap_or_default();
            overwrite(&format!("{}…{share}", progress.in_words()));
        }
        overwrite("");
    };
    threads::beside(show, || {
        let outcome = guarded(|| work(&control));
        drop(working);
        outcome
    })
}

fn overwrite(line: &str) {
    let _ = write!(std::io::stderr(), "\r{line:<60}\r");
}
