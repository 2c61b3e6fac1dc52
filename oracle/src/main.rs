//! The `semoracle` command.

fn main() -> std::process::ExitCode {
    semoracle::built_in().main()
}
