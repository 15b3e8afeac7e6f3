//! Expands logos's derive with its `state_machine_codegen` back end, for the enum in a file.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let item = std::fs::read_to_string(std::env::args().nth(1).ok_or("name a file")?)?;
    println!("{}", logos_codegen::strip_attributes(item.parse()?));
    println!("{}", logos_codegen::generate(item.parse()?));
    Ok(())
}
