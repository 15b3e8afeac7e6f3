//! How much memory some work adds to the process, where the system has `/proc`.

/// The resident memory when the watch began, in kilobytes.
pub struct Watch(Option<usize>);

/// A field of the process's status, in kilobytes.
fn status(field: &str) -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let (_, rest) = status.split_once(field)?;
    let kibibytes: usize = rest.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024 / 1000)
}

impl Watch {
    pub fn start() -> Self {
        let peak_is_reset = std::fs::write("/proc/self/clear_refs", "5").is_ok();
        Self(status("VmRSS:").filter(|_| peak_is_reset))
    }

    /// The most kilobytes that were added since the start, as a table's cell.
    pub fn peak_added(&self) -> String {
        match (self.0, status("VmHWM:")) {
            (Some(before), Some(peak)) => peak.saturating_sub(before).to_string(),
            _ => "unknown".to_owned(),
        }
    }
}

/// The bytes that the C library's allocator has handed out, with its own headers. Rust and C both draw on it.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn allocated() -> Option<usize> {
    // SAFETY: it takes no arguments, and only reads the allocator's counts.
    let counts = unsafe { libc::mallinfo2() };
    Some(counts.uordblks + counts.hblkhd)
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn allocated() -> Option<usize> {
    None
}
