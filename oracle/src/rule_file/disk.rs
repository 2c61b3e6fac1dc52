//! Reading a rule file, and finding the files that it extends.

use std::path::{Component, Path, PathBuf};

use semoracle_records::input::{BadInput, Source};

use super::RuleFile;
use super::load::load;

struct Disk<'d> {
    opened: Vec<Opened>,
    /// Errors within files that could not be decoded, which have an excerpt of their own.
    undecodable: Vec<BadInput>,
    on_read: &'d mut dyn FnMut(&Path),
}

struct Opened {
    name: String,
    path: PathBuf,
    canonical: Option<PathBuf>,
}

pub fn read(path: &Path, on_read: &mut dyn FnMut(&Path)) -> Result<RuleFile, BadInput> {
    let mut disk = Disk { opened: Vec::new(), undecodable: Vec::new(), on_read };
    (disk.on_read)(path);
    let main = disk.read(path)?;
    let again = (path != Path::new("-")).then(|| main.name.clone());
    let loaded = load(main, again, &mut |from, path| disk.extended(from, path));
    loaded.map_err(|error| {
        let errors = std::iter::once(error).chain(disk.undecodable).map(|error| error.0);
        BadInput(errors.collect::<Vec<_>>().join("\n\n"))
    })
}

impl Disk<'_> {
    /// A file keeps its first name however it is reached again, so that a cycle shows.
    fn read(&mut self, path: &Path) -> Result<Source, BadInput> {
        let source = Source::read(path)?;
        let canonical = path.canonicalize().ok();
        if let Some(known) = self.opened.iter().find(|known| known.canonical == canonical) {
            return Ok(Source { name: known.name.clone(), ..source });
        }
        self.opened.push(Opened { name: source.name.clone(), path: path.to_owned(), canonical });
        Ok(source)
    }

    fn extended(&mut self, from: &str, written: &str) -> Result<Source, String> {
        let from = self.opened.iter().find(|opened| opened.name == from);
        let folder = from.and_then(|from| from.path.parent()).unwrap_or(Path::new(""));
        let path = tidy(&folder.join(written));
        (self.on_read)(&path);
        let name = path.display();
        // A pipe or a device might never end.
        match path.metadata() {
            Ok(found) if found.is_file() => {}
            Ok(_) => return Err(format!("{name} is not a regular file")),
            Err(error) => return Err(format!("cannot read {name}: {error}")),
        }
        self.read(&path).map_err(|error| {
            self.undecodable.push(error);
            format!("cannot read {name}")
        })
    }
}

/// `path` without its `.`, unless it would then stand for standard input or for nothing.
fn tidy(path: &Path) -> PathBuf {
    let tidy: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
    if tidy == Path::new("-") || tidy == Path::new("") { Path::new(".").join(tidy) } else { tidy }
}
