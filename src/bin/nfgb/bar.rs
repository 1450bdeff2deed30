//! The progress bar. It appears only once a run has lasted long enough to wait for.

use crate::exits::BAR_IS_DRAWN;
use indicatif::{ProgressBar, ProgressStyle};
use nfgb::{Phase, Progress};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

const DELAY: Duration = Duration::from_millis(300);
const WITH_TOTAL: &str = "{prefix} [{bar:30}] {pos}/{len}";
const AS_SHARE: &str = "{prefix} [{bar:30}] {percent}%";
const WITHOUT_TOTAL: &str = "{prefix} {spinner} {pos}";

/// A bar on standard error, wiped on drop.
#[derive(Default)]
pub struct Bar(Option<ProgressBar>);

impl Bar {
    pub fn show(&mut self, progress: &Progress) {
        if progress.elapsed < DELAY {
            return;
        }
        let bar = self.0.get_or_insert_with(ProgressBar::no_length);
        BAR_IS_DRAWN.store(!bar.is_hidden(), Relaxed);
        let template = match (progress.total, progress.phase) {
            (0, _) => WITHOUT_TOTAL,
            (_, Phase::ExactTest) => AS_SHARE,
            _ => WITH_TOTAL,
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        bar.set_style(style.progress_chars("=> "));
        bar.update(|state| {
            state.set_len(progress.total);
            state.set_pos(progress.done);
        });
        bar.set_prefix(format!("{:>4} s  {:<12}", progress.elapsed.as_secs(), progress.phase));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
            BAR_IS_DRAWN.store(false, Relaxed);
        }
    }
}
