//! Links and pictures, as each kind of site resolves them.

use super::{read, read_with, wishing};

#[test]
fn mkdocs_links_by_file_and_by_route() {
    let config = "site_url: https://k.org/v1/\nrepo_url: https://github.com/o/k/\nnav: [use/a.md, use/b.md, index.md]\n\
                  plugins: [{redirects: {redirect_maps: {old.md: use/b.md}}}]";
    let page = "[1](b.md#x) [2](../b/) [3](/v1/use/b/) [4](../old.md) [5](../..) [6](../hidden.md#y) [7](/blog/) [8](gone.md)\n\n\
                <img src=\"../../img/p q.png\"> ![](https://raw.githubusercontent.com/o/k/main/docs/img/p%20q.png)";
    let files = [
        ("mkdocs.yml", config),
        ("docs/use/a.md", page),
        ("docs/use/b.md", ""),
        ("docs/index.md", ""),
        ("docs/hidden.md", ""),
        ("docs/img/p q.png", ""),
    ];
    let found = read("", &files);
    let expected = "b.md#x b.md b.md b.md index.md https://k.org/v1/hidden/#y https://k.org/v1/blog/ Broken ../img/p%20q.png ../img/p%20q.png";
    assert_eq!(found.addresses.join(" "), expected);
    found.says(&["`hidden.md` is not in", "warning: broken link: there is no page `gone.md`"]);
}

#[test]
fn docusaurus_links_by_id_and_by_slug() {
    let page = "[1](pouring#x) [2](/docs/top) [3](../top) [4](use/02-Pour.md) [5](/blog/a) ![](/img/p.png) ![](@site/static/img/p.png)";
    let files = [
        ("docusaurus.config.js", "export default {url: 'https://k.org', baseUrl: '/k/'}"),
        ("docs/use/01-a.md", page),
        ("docs/use/02-Pour.md", "---\nid: pouring\n---"),
        ("docs/deep/c.md", "---\nslug: /top\n---"),
        ("static/img/p.png", ""),
    ];
    let expected =
        "02-Pour.md#x c.md c.md 02-Pour.md https://k.org/k/blog/a ../../static/img/p.png ../../static/img/p.png";
    assert_eq!(read("", &files).says(&[]).addresses.join(" "), expected);
}

#[test]
fn a_page_that_is_not_printed_is_linked_to_only_if_the_site_is_known() {
    let config = "export default {themeConfig: {sidebar: [{link: '/g/a'}]}}";
    let files = [
        (".vitepress/config.js", config),
        ("g/a.md", "[1](./b) [2](/g/a.html) [3](./gone) ![](/p.png)"),
        ("g/b.md", ""),
        ("public/p.png", ""),
    ];
    let found = read("", &files);
    assert_eq!(found.addresses, ["Broken", "a.md", "./gone", "../public/p.png"]);
    found.says(&["is not in the navigation", "a.md:1:1: info: this link leads to a file that is not printed"]);
    assert_eq!(read_with(&wishing("base-url", "https://k.org"), "", &files).addresses[0], "https://k.org/g/b.html");
}
