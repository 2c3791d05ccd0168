//! A progress bar on stderr. It shows only on a terminal, and only once the work has taken a moment.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{IsTerminal, stderr};
use std::sync::{Arc, mpsc};
use std::{thread, time::Duration};
use twendo_core::Options;

/// Runs `work` under a bar, which is gone again before anything is printed.
pub(crate) fn with_bar<T>(stage: &str, work: impl FnOnce(Options) -> T) -> T {
    let mut options = Options::default();
    if !stderr().is_terminal() {
        return work(options);
    }
    let style = ProgressStyle::with_template("{spinner} {msg} [{bar:30}] {percent}% {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::with_draw_target(Some(1), ProgressDrawTarget::hidden())
        .with_style(style.progress_chars("=> "))
        .with_message(stage.to_string());
    let shared = bar.clone();
    options.progress = Some(Arc::new(move |stage, done, expected| {
        // A search may outlast its expected length.
        shared.set_length(expected.max(done + done / 8 + 1));
        shared.set_position(done);
        shared.set_message(stage.to_string());
    }));
    let (finished, wait) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            if wait.recv_timeout(Duration::from_millis(300)) == Err(mpsc::RecvTimeoutError::Timeout) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(Duration::from_millis(120));
                let _ = wait.recv();
                bar.finish_and_clear();
            }
        });
        let _finished = finished;
        work(options)
    })
}
