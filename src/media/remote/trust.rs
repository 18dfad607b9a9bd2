//! The certificates by which a server proves its name.

use std::path::PathBuf;

use ureq::tls::{PemItem, RootCerts, parse_pem};

/// Where Debian, Red Hat, SUSE, and Alpine or macOS keep the certificates that the machine trusts.
const BUNDLES: [&str; 4] = [
    "/etc/ssl/certs/ca-certificates.crt",
    "/etc/pki/tls/certs/ca-bundle.crt",
    "/etc/ssl/ca-bundle.pem",
    "/etc/ssl/cert.pem",
];

/// The certificates of the machine's bundle, of `SSL_CERT_FILE` and of `SSL_CERT_DIR`, if there are any.
pub(super) fn of_machine() -> Option<RootCerts> {
    let mut files: Vec<PathBuf> = std::env::var_os("SSL_CERT_FILE").map(PathBuf::from).into_iter().collect();
    for folder in std::env::var_os("SSL_CERT_DIR").iter().flat_map(std::env::split_paths) {
        files.extend(folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()));
    }
    files.extend(BUNDLES.iter().map(PathBuf::from).find(|bundle| bundle.is_file()));
    let mut certificates = Vec::new();
    for bytes in files.iter().filter(|file| file.is_file()).flat_map(std::fs::read) {
        certificates.extend(parse_pem(&bytes).map_while(Result::ok).filter_map(|item| match item {
            PemItem::Certificate(certificate) => Some(certificate),
            _ => None,
        }));
    }
    (!certificates.is_empty()).then(|| RootCerts::from(certificates))
}
