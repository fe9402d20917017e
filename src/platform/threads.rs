//! Threads for work that waits. Work that computes is shared out by rayon.

use std::io;
use std::time::Duration;

/// No one waits for it to end.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().name(name.into()).spawn(work).map(drop)
}

pub fn sleep(pause: Duration) {
    std::thread::sleep(pause);
}

/// Runs `work` here, with `companion` on a thread beside it, and waits for both.
pub fn beside<T>(companion: impl FnOnce() + Send, work: impl FnOnce() -> T) -> T {
    std::thread::scope(|scope| {
        scope.spawn(companion);
        work()
    })
}

/// One thread for each item, so there should be few.
pub fn for_each_at_once<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Sync) {
    std::thread::scope(|scope| {
        for item in items {
            scope.spawn(|| work(item));
        }
    });
}
