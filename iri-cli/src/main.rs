//! The `iri` command.

fn main() -> std::process::ExitCode {
    iri_cli::main()
}
