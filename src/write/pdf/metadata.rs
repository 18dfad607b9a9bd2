//! What a PDF says about itself: title, author, dates, and the standards that it meets.

use lopdf::{Object, Stream, StringFormat, dictionary};
use sha2::{Digest, Sha256};

use super::{Pdf, text};
use crate::page::Book;
use crate::style::{Date, Settings};

const PRODUCER: &str = "messpress";

/// PDF/A knows nothing of PDF/UA, so a file that is both must describe the other's property.
const ACCESSIBILITY_SCHEMA: &str = r#"<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource"><pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema><pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI><pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix><pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource"><pdfaProperty:name>part</pdfaProperty:name><pdfaProperty:valueType>Integer</pdfaProperty:valueType><pdfaProperty:category>internal</pdfaProperty:category><pdfaProperty:description>The part of ISO 14289 that the file meets</pdfaProperty:description></rdf:li></rdf:Seq></pdfaSchema:property></rdf:li></rdf:Bag></pdfaExtension:schemas>"#;

const NAMESPACES: [(&str, &str); 10] = [
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("xmp", "http://ns.adobe.com/xap/1.0/"),
    ("xmpMM", "http://ns.adobe.com/xap/1.0/mm/"),
    ("pdf", "http://ns.adobe.com/pdf/1.3/"),
    ("pdfaid", "http://www.aiim.org/pdfa/ns/id/"),
    ("pdfuaid", "http://www.aiim.org/pdfua/ns/id/"),
    ("pdfxid", "http://www.npes.org/pdfx/ns/id/"),
    ("pdfaExtension", "http://www.aiim.org/pdfa/ns/extension/"),
    ("pdfaSchema", "http://www.aiim.org/pdfa/ns/schema#"),
    ("pdfaProperty", "http://www.aiim.org/pdfa/ns/property#"),
];

fn one_line(words: &str) -> String {
    let words = words.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ");
    words[..words.floor_char_boundary(4000)].trim().to_owned()
}

fn escape(words: &str) -> String {
    words.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The date as XMP writes it, and as the PDF's own dictionary does.
fn spell(Date(moment): Date) -> (String, String) {
    let (year, month, day) = (moment.year(), u8::from(moment.month()), moment.day());
    let (hour, minute, second) = moment.to_hms();
    (
        format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z"),
        format!("D:{year:04}{month:02}{day:02}{hour:02}{minute:02}{second:02}Z"),
    )
}

impl Pdf {
    /// `fingerprint` has seen the pages. The file's ids come from it, so that equal input gives equal bytes.
    pub(super) fn add_metadata(
        &mut self,
        book: &Book,
        settings: &Settings,
        mut fingerprint: Sha256,
    ) -> lopdf::Result<()> {
        let first_heading = book
            .outline
            .first()
            .filter(|first| first.level == 1 && book.outline.iter().filter(|other| other.level <= 1).count() == 1);
        let title =
            one_line(first_heading.filter(|_| settings.title.is_empty()).map_or(&settings.title, |first| &first.title));
        let standard = settings.pdf_standard;
        let mut info = dictionary! { "Producer" => text(PRODUCER), "Creator" => text(PRODUCER) };
        let mut xmp = String::new();
        let mut state = |name: &str, value: &str| xmp += &format!("<{name}>{value}</{name}>\n");
        let alternative =
            |words: &str| format!(r#"<rdf:Alt><rdf:li xml:lang="x-default">{}</rdf:li></rdf:Alt>"#, escape(words));
        for (key, name, words) in
            [("Title", "dc:title", &title), ("Subject", "dc:description", &one_line(&settings.subtitle))]
        {
            if !words.is_empty() {
                info.set(key, text(words));
                state(name, &alternative(words));
            }
        }
        if !settings.author.is_empty() {
            info.set("Author", text(&one_line(&settings.author)));
            state(
                "dc:creator",
                &format!("<rdf:Seq><rdf:li>{}</rdf:li></rdf:Seq>", escape(&one_line(&settings.author))),
            );
        }
        if !settings.copyright.is_empty() {
            state("dc:rights", &alternative(&one_line(&settings.copyright)));
        }
        state("dc:language", &format!("<rdf:Bag><rdf:li>{}</rdf:li></rdf:Bag>", settings.language.tag()));
        state("dc:format", "application/pdf");
        state("pdf:Producer", PRODUCER);
        state("xmp:CreatorTool", PRODUCER);
        if let Some((in_xmp, in_info)) = settings.date.map(spell) {
            ["CreationDate", "ModDate"].into_iter().for_each(|key| info.set(key, text(&in_info)));
            ["xmp:CreateDate", "xmp:ModifyDate", "xmp:MetadataDate"].into_iter().for_each(|name| state(name, &in_xmp));
        }
        if let Some((part, level)) = standard.archive {
            state("pdfaid:part", &part.to_string());
            state("pdfaid:conformance", &level.to_string());
        }
        if standard.accessible {
            state("pdfuaid:part", "1");
        }
        if standard.print {
            info.set("GTS_PDFXVersion", text("PDF/X-4"));
            info.set("Trapped", "False");
            [
                ("pdfxid:GTS_PDFXVersion", "PDF/X-4"),
                ("pdf:Trapped", "False"),
                ("xmpMM:VersionID", "1"),
                ("xmpMM:RenditionClass", "default"),
            ]
            .into_iter()
            .for_each(|(name, value)| state(name, value));
        }
        fingerprint.update(&xmp);
        let id = fingerprint.finalize()[..16].to_vec();
        let hex = crate::source::hexadecimal(&id);
        for name in ["xmpMM:DocumentID", "xmpMM:InstanceID"] {
            xmp += &format!(
                "<{name}>uuid:{}-{}-{}-{}-{}</{name}>\n",
                &hex[..8],
                &hex[8..12],
                &hex[12..16],
                &hex[16..20],
                &hex[20..]
            );
        }
        if standard.accessible && standard.archive.is_some() {
            xmp += ACCESSIBILITY_SCHEMA;
        }
        let used = NAMESPACES.iter().filter(|(prefix, _)| xmp.contains(&format!("<{prefix}:")));
        let namespaces: String = used.map(|(prefix, address)| format!(" xmlns:{prefix}=\"{address}\"")).collect();
        let packet = format!(
            "<?xpacket begin=\"\u{FEFF}\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>\n<x:xmpmeta xmlns:x=\"adobe:ns:meta/\">\n\
             <rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n<rdf:Description rdf:about=\"\"{namespaces}>\n\
             {xmp}</rdf:Description>\n</rdf:RDF>\n</x:xmpmeta>\n<?xpacket end=\"r\"?>"
        );
        let packet = Stream::new(dictionary! { "Type" => "Metadata", "Subtype" => "XML" }, packet.into_bytes());
        match self.catalog.get(b"Metadata").and_then(Object::as_reference) {
            Ok(id) => self.document.set_object(id, packet),
            Err(_) => self.catalog.set("Metadata", self.document.add_object(packet)),
        }
        self.catalog.set("Lang", text(settings.language.tag()));
        self.catalog.remove(b"PageLayout");
        let mut preferences = dictionary! { "DisplayDocTitle" => !title.is_empty() };
        if settings.language.is_right_to_left() {
            preferences.set("Direction", "R2L");
        }
        self.catalog.set("ViewerPreferences", preferences);
        let info_id = self.document.trailer.get(b"Info")?.as_reference()?;
        self.document.set_object(info_id, info);
        self.document.trailer.set("ID", vec![Object::String(id, StringFormat::Hexadecimal); 2]);
        Ok(())
    }
}
