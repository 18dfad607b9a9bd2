//! The finished document as bytes. lopdf spells each object; they are packed into object streams here,
//! in parallel, because its own packing is serial and copies every object.

use std::io::{self, Write};

use lopdf::{Dictionary, Document, Object, Stream, Writer, dictionary};
use rayon::prelude::*;

use super::deflated;
use crate::media::deflate;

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

fn write_stream(file: &mut Vec<u8>, number: u32, stream: &Stream) -> io::Result<Entry> {
    let offset = file.len() as u64;
    let mut about = stream.dict.clone();
    about.set("Length", stream.content.len() as i64);
    writeln!(file, "{number} 0 obj")?;
    Writer::write_object(file, &Object::Dictionary(about))?;
    for part in [&b"\nstream\n"[..], &stream.content, b"\nendstream\nendobj\n"] {
        file.extend_from_slice(part);
    }
    Ok((1, offset, 0))
}

/// `spelt` has further objects, by number.
pub(super) fn serialize(document: &Document, spelt: Vec<(u32, Vec<u8>)>) -> io::Result<Vec<u8>> {
    let (streams, others): (Vec<_>, Vec<_>) =
        document.objects.iter().partition(|(_, object)| matches!(object, Object::Stream(_)));
    let others: Vec<(u32, Vec<u8>)> =
        others.par_iter().with_min_len(64).map(|(id, object)| (id.0, spell(object))).chain(spelt).collect();
    let packed = others.par_chunks(OBJECTS_IN_A_STREAM).map(pack).collect::<io::Result<Vec<Stream>>>()?;
    let streams: Vec<(u32, &Stream)> = streams
        .into_iter()
        .filter_map(|(id, object)| Some((id.0, object.as_stream().ok()?)))
        .chain((document.max_id + 1..).zip(&packed))
        .collect();
    let mut file = Vec::with_capacity(
        streams.iter().map(|(_, stream)| stream.content.len() + 256).sum::<usize>() + others.len() * 8,
    );
    // The comment of high bytes tells programs that the file is binary.
    file.extend([format!("%PDF-{}\n%", document.version).as_bytes(), b"\xE2\xE3\xCF\xD3\n"].concat());
    let last = document.max_id + packed.len() as u32 + 1;
    let mut entries: Vec<Entry> = vec![(0, 0, u16::MAX); last as usize + 1];
    for (number, stream) in streams {
        entries[number as usize] = write_stream(&mut file, number, stream)?;
    }
    for (place, (id, _)) in others.iter().enumerate() {
        let holder = u64::from(document.max_id) + 1 + (place / OBJECTS_IN_A_STREAM) as u64;
        entries[*id as usize] = (2, holder, (place % OBJECTS_IN_A_STREAM) as u16);
    }
    let start = file.len();
    entries[last as usize] = (1, start as u64, 0);
    let table: Vec<u8> = entries
        .iter()
        .flat_map(|(kind, at, place)| {
            [*kind].into_iter().chain(at.to_be_bytes().into_iter().skip(3)).chain(place.to_be_bytes())
        })
        .collect();
    let mut trailer: Dictionary = document.trailer.clone();
    trailer.set("Type", "XRef");
    trailer.set("Size", i64::from(last) + 1);
    trailer.set("W", [1, 5, 2].map(Object::Integer).to_vec());
    write_stream(&mut file, last, &deflated(trailer, deflate(&table)))?;
    write!(file, "startxref\n{start}\n%%EOF\n")?;
    Ok(file)
}
