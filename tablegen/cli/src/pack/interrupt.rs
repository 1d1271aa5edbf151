//! Removing an unfinished file when the command is stopped.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// While this lives, Ctrl-C or a request to terminate removes its file first. That works on Unix only.
pub(super) struct RemovedOnInterrupt(());

impl RemovedOnInterrupt {
    pub(super) fn new(path: &Path) -> Self {
        *unfinished() = Some(path.into());
        #[cfg(unix)]
        watch();
        Self(())
    }
}

impl Drop for RemovedOnInterrupt {
    fn drop(&mut self) {
        *unfinished() = None;
    }
}

fn unfinished() -> MutexGuard<'static, Option<PathBuf>> {
    static PATH: Mutex<Option<PathBuf>> = Mutex::new(None);
    PATH.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn watch() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    static WATCHING: std::sync::Once = std::sync::Once::new();
    WATCHING.call_once(|| {
        let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
        _ = std::thread::Builder::new().spawn(move || {
            for signal in &mut signals {
                // Holding the lock keeps the next file from being started.
                let path = unfinished();
                _ = path.as_ref().map(std::fs::remove_file);
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    });
}
