//! Ending the command without leaving a hidden file behind. That works on Unix only.

use std::io;

/// From now on, a signal that ends the command first removes its unfinished files.
#[cfg(unix)]
pub(crate) fn watch() -> io::Result<()> {
    use signal_hook::consts::*;
    use signal_hook::iterator::Signals;
    use std::sync::{Arc, mpsc};

    // Once this is caught, a write past the limit on file size is an error like any other.
    signal_hook::flag::register(SIGXFSZ, Arc::default())?;

    let endings = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
    // `nohup` relies on a signal staying ignored. Where we cannot tell, its signal is left alone.
    let bit = |signal: i32| 1 << (signal - 1);
    let ignored = ignored_signals().unwrap_or(bit(SIGHUP));
    let wanted = endings.into_iter().filter(move |&signal| ignored & bit(signal) == 0);

    // A signal that was caught with no thread to act on it would be lost, so the thread catches them.
    let (sender, has_started) = mpsc::channel();
    std::thread::Builder::new().spawn(move || match Signals::new(wanted) {
        Ok(mut signals) => {
            _ = sender.send(Ok(()));
            signals.forever().for_each(end_by);
        }
        Err(error) => _ = sender.send(Err(error)),
    })?;
    has_started.recv().map_err(io::Error::other)?
}

#[cfg(not(unix))]
pub(crate) fn watch() -> io::Result<()> {
    Ok(())
}

/// Ends the command as other filters end when nobody reads their output: in silence, and not with success.
pub(crate) fn end_by_broken_pipe() -> ! {
    #[cfg(unix)]
    end_by(signal_hook::consts::SIGPIPE);
    std::process::exit(1)
}

#[cfg(unix)]
fn end_by(signal: i32) {
    // Holding the lock keeps the next file from being started.
    let drafts = hufftab_gen::__private::drafts();
    drafts.iter().for_each(|path| _ = std::fs::remove_file(path));
    _ = signal_hook::low_level::emulate_default_handler(signal);
}

/// A bit for each signal that the parent has us ignore. Only Linux tells that to safe code.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}
