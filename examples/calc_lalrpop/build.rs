fn main() -> Result<(), Box<dyn std::error::Error>> {
    lalrpop::Configuration::new().set_in_dir(".").emit_rerun_directives(true).process()
}
