//! The guide, for rustdoc. Its examples read files, so they run from `tests/manual`.

/// A page's text. Its links name files, for those who read it in the repository. Of two definitions of a link the first
/// counts, so these turn them into links to modules.
macro_rules! page {
    ($file:literal) => {
        concat!(
            "[standards]: crate::guide::standards\n",
            "[messages]: crate::guide::messages\n",
            "[strings]: crate::guide::strings\n",
            "[numbers]: crate::guide::numbers\n",
            "[blocks]: crate::guide::blocks\n",
            "[calls]: crate::guide::calls\n",
            "[building]: crate::guide::building\n",
            "[codecs]: crate::guide::codecs\n",
            "[targets]: crate::guide::targets\n",
            "[command]: crate::guide::command\n",
            "[spec]: crate::guide::spec\n",
            "[text]: crate::guide::spec#text-files\n",
            "[upgrading]: crate::guide::upgrading\n",
            "[choosing]: crate::guide#in-the-repository\n",
            "[performance]: crate::guide#in-the-repository\n",
            "[phrase file]: crate::guide#in-the-repository\n",
            "[coded forks]: crate::guide#in-the-repository\n",
            "[assignment]: crate::guide#in-the-repository\n",
            "[values]: crate::guide::codecs#signed-values-and-runs-of-them\n",
            "[formats]: crate::guide#in-the-repository\n",
            "\n",
            include_str!(concat!("../guide/", $file)),
        )
    };
}

#[doc = page!("README.md")]
pub mod guide {
    #[doc = page!("standards.md")]
    pub mod standards {}
    #[doc = page!("messages.md")]
    pub mod messages {}
    #[doc = page!("strings.md")]
    pub mod strings {}
    #[doc = page!("numbers.md")]
    pub mod numbers {}
    #[doc = page!("blocks.md")]
    pub mod blocks {}
    #[doc = page!("calls.md")]
    pub mod calls {}
    #[doc = page!("building.md")]
    pub mod building {}
    #[doc = page!("codecs.md")]
    pub mod codecs {}
    #[doc = page!("targets.md")]
    pub mod targets {}
    #[doc = page!("command.md")]
    pub mod command {}
    #[doc = page!("spec.md")]
    pub mod spec {}
    #[doc = page!("upgrading.md")]
    pub mod upgrading {}
}
