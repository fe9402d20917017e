//! How much memory is free.

use sysinfo::System;

/// So little is never refused, which spares asking the system.
const ALWAYS_AT_HAND: u64 = 100_000_000;

/// In bytes; none if it is not known, or no matter for one who has `needed` so few. `FAIRTRIP_MEMORY_MB` overrides it.
pub fn at_hand(needed: u64) -> Option<u64> {
    if let Some(megabytes) = std::env::var("FAIRTRIP_MEMORY_MB").ok().and_then(|text| text.trim().parse::<u64>().ok()) {
        return Some(megabytes.saturating_mul(1_000_000));
    }
    if needed <= ALWAYS_AT_HAND {
        return None;
    }
    let mut system = System::new().ok()?;
    system.refresh_memory();
    // A container's free memory leaves out its file cache, which the system gives up when asked.
    let in_a_container = system.cgroup_limits().map(|limits| limits.total_memory.saturating_sub(limits.rss));
    [Some(system.available_memory()).filter(|&bytes| bytes > 0), in_a_container, ulimit()].into_iter().flatten().min()
}

/// Linux tells of `ulimit -v` in a file.
fn ulimit() -> Option<u64> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    limits.lines().find_map(|line| line.strip_prefix("Max address space")?.split_whitespace().next()?.parse().ok())
}
