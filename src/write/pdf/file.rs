//! The finished document as bytes. lopdf spells each object; they are packed into object streams here,
//! in parallel, because its own packing is serial and copies every object.

use std::io::{self, Write};

use lopdf::{Dictionary, Document, Object, Stream, Writer, dictionary};
use rayon::prelude::*;

use super::deflated;
use super::skeleton::Withheld;
use crate::media::{Samples, deflate};

const OBJECTS_IN_A_STREAM: usize = 400;

/// An entry of the cross-reference stream: its type, then an offset, or a stream's number and a place in it.
type Entry = (u8, u64, u16);

pub(super) fn spell(object: &Object) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(96);
    Writer::write_object(&mut bytes, object).expect("writing to memory cannot fail");
    bytes
}

fn pack(objects: &[(u32, Vec<u8>)]) -> io::Result<Stream> {
    let (mut index, mut bodies) = (Vec::new(), Vec::new());
    for (number, object) in objects {
        write!(index, "{number} {} ", bodies.len())?;
        bodies.extend_from_slice(object);
        bodies.push(b'\n');
    }
    let about = dictionary! { "Type" => "ObjStm", "N" => objects.len() as i64, "First" => index.len() as i64 };
    Ok(deflated(about, deflate(&[index, bodies].concat())))
}

/// A PDF that is complete but for the samples of its pictures, which are fetched one at a time as it is written.
pub(crate) struct File<'b> {
    version: String,
    trailer: Dictionary,
    /// The other objects are within them.
    streams: Vec<Finished<'b>>,
    /// Of every object. Those of the streams are filled in as they are written.
    entries: Vec<Entry>,
}

/// A stream that only waits to be copied out.
struct Finished<'b> {
    number: u32,
    /// All that comes before its content.
    head: Vec<u8>,
    own: Samples,
    /// If it is a picture, these stand for its own content.
    withheld: Option<&'b Samples>,
}

impl<'b> Finished<'b> {
    fn new(number: u32, Stream { mut dict, content, .. }: Stream, withheld: &Withheld<'b>) -> Finished<'b> {
        let (own, withheld) = (Samples::InMemory(content), withheld.redeem(&mut dict));
        dict.set("Length", withheld.unwrap_or(&own).len() as i64);
        let head = [format!("{number} 0 obj\n").as_bytes(), &spell(&dict.into()), b"\nstream\n"].concat();
        Finished { number, head, own, withheld }
    }

    fn write_to(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.head)?;
        self.withheld.unwrap_or(&self.own).copy_to(out)?;
        out.write_all(b"\nendstream\nendobj\n")
    }
}

impl<'b> File<'b> {
    /// `spelt` has further objects, by number.
    pub(super) fn new(document: Document, spelt: Vec<(u32, Vec<u8>)>, withheld: Withheld<'b>) -> io::Result<File<'b>> {
        let Document { version, trailer, objects, max_id, .. } = document;
        let (mut streams, mut others) = (Vec::new(), Vec::new());
        for ((number, _), object) in objects {
            match object {
                Object::Stream(stream) => streams.push((number, stream)),
                other => others.push((number, other)),
            }
        }
        let spell = |(number, object): (u32, Object)| (number, spell(&object));
        let others: Vec<(u32, Vec<u8>)> = others.into_par_iter().with_min_len(64).map(spell).chain(spelt).collect();
        let packed = others.par_chunks(OBJECTS_IN_A_STREAM).map(pack).collect::<io::Result<Vec<Stream>>>()?;
        // Object zero is never used, and the last is the cross-reference stream.
        let mut entries: Vec<Entry> = vec![(0, 0, u16::MAX); max_id as usize + packed.len() + 2];
        for (place, (number, _)) in others.iter().enumerate() {
            let holder = u64::from(max_id) + 1 + (place / OBJECTS_IN_A_STREAM) as u64;
            entries[*number as usize] = (2, holder, (place % OBJECTS_IN_A_STREAM) as u16);
        }
        streams.extend((max_id + 1..).zip(packed));
        let finish = |(number, stream): (u32, Stream)| Finished::new(number, stream, &withheld);
        Ok(File { version, trailer, streams: streams.into_par_iter().with_min_len(64).map(finish).collect(), entries })
    }

    pub fn write_to(self, out: &mut dyn Write) -> io::Result<()> {
        let File { version, mut trailer, streams, mut entries } = self;
        let mut out = Counting { out, offset: 0 };
        // The comment of high bytes tells programs that the file is binary.
        out.write_all(&[format!("%PDF-{version}\n%").as_bytes(), b"\xE2\xE3\xCF\xD3\n"].concat())?;
        for stream in &streams {
            entries[stream.number as usize] = (1, out.offset, 0);
            stream.write_to(&mut out)?;
        }
        let (start, last) = (out.offset, entries.len() - 1);
        entries[last] = (1, start, 0);
        let table: Vec<u8> = entries
            .iter()
            .flat_map(|(kind, at, place)| {
                [*kind].into_iter().chain(at.to_be_bytes().into_iter().skip(3)).chain(place.to_be_bytes())
            })
            .collect();
        trailer.set("Type", "XRef");
        trailer.set("Size", entries.len() as i64);
        trailer.set("W", [1, 5, 2].map(Object::Integer).to_vec());
        Finished::new(last as u32, deflated(trailer, deflate(&table)), &Withheld::default()).write_to(&mut out)?;
        write!(out, "startxref\n{start}\n%%EOF\n")
    }
}

/// Knows how far into the file it has written.
struct Counting<'w> {
    out: &'w mut dyn Write,
    offset: u64,
}

impl Write for Counting<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).inspect(|written| self.offset += *written as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
