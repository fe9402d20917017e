//! The `fairtrip` program.

// On Windows, no console opens beside the window.
#![cfg_attr(feature = "window", windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    // The commands print to the console that they were typed in. There is none after a double click.
    #[cfg(windows)]
    let _ = winsafe::AttachConsole(winsafe::PidParent::Parent);
    fairtrip::run()
}
