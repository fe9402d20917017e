//! The `fairtrip` program.

fn main() -> std::process::ExitCode {
    fairtrip::run()
}
