//! Standard error: warnings, and a progress bar that appears only on a terminal and for long work.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const FIRST_DRAW: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);

static BAR_IS_DRAWN: AtomicBool = AtomicBool::new(false);

/// The text that takes the bar off the screen, for a caller that can neither lock nor allocate.
pub fn eraser() -> &'static str {
    if BAR_IS_DRAWN.load(Relaxed) { "\r\x1b[2K" } else { "" }
}

/// Clones share one bar.
#[derive(Clone)]
pub struct Progress(Option<Arc<Mutex<State>>>);

struct State {
    bar: Option<ProgressBar>,
    next_draw: Instant,
}

impl Progress {
    pub fn new(wanted: bool) -> Self {
        let state = State { bar: None, next_draw: Instant::now() + FIRST_DRAW };
        Self((wanted && io::stderr().is_terminal()).then(|| Arc::new(Mutex::new(state))))
    }

    pub fn is_enabled(&self) -> bool {
        self.0.is_some()
    }

    /// Shows how far a task has come. Without a total, `done` counts bytes.
    pub fn report(&self, task: &str, done: u64, total: Option<u64>) {
        self.update(|state| {
            let now = Instant::now();
            if now < state.next_draw {
                return;
            }
            state.next_draw = now + REDRAW;
            let template = match total {
                Some(_) => "[{bar:30}] {percent:>3}% {wide_msg}",
                None => "{spinner} {bytes} {wide_msg}",
            };
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            let bar = state.bar.get_or_insert_with(ProgressBar::no_length);
            bar.set_style(style.progress_chars("=> "));
            bar.update(|bar| {
                bar.set_len(total.unwrap_or(done));
                bar.set_pos(done);
            });
            bar.set_message(task.to_owned());
            BAR_IS_DRAWN.store(!bar.is_hidden(), Relaxed);
        });
    }

    /// Takes the bar off the screen. It returns if the work goes on for long.
    pub fn clear(&self) {
        self.update(|state| {
            state.next_draw = Instant::now() + FIRST_DRAW;
            if let Some(bar) = state.bar.take() {
                bar.finish_and_clear();
                BAR_IS_DRAWN.store(false, Relaxed);
            }
        });
    }

    pub fn warn(&self, warning: &str) {
        self.clear();
        let _ = io::stderr().write_all(format!("nclce: warning: {warning}\n").as_bytes());
    }

    fn update(&self, change: impl FnOnce(&mut State)) {
        if let Some(Ok(mut state)) = self.0.as_deref().map(Mutex::lock) {
            change(&mut state);
        }
    }
}
