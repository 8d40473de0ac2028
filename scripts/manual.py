"""What MkDocs needs to build the manual from pages that also read well in a checkout."""

import re
from pathlib import Path

import griffe
from mkdocs.structure.files import File

ROOT = Path(__file__).parent.parent
OUTSIDE_DOCS = ("CONTRIBUTING.md", "rust/spls/README.md", "LICENSE", "CITATION.cff")


def on_files(files, config):
    """Adds the files that lie outside ``docs``, with the README as the first page."""
    for name, source in {"index.md": "README.md", **{name: name for name in OUTSIDE_DOCS}}.items():
        files.append(File.generated(config, name, abs_src_path=str(ROOT / source)))
    return files


def on_page_markdown(markdown, page, **_):
    """In the site, the pages of ``docs`` lie at the top."""
    if page.file.generated_by:
        return re.sub(r'(\]\(|src=")((?:\.\./)*)docs/', r"\1\2", markdown)
    return markdown.replace("](../", "](")


class FenceExamples(griffe.Extension):
    """Shows a docstring's doctests as code, where Markdown would take them for quotations."""

    def on_instance(self, *, obj, **_):
        """Called for each module, class and function."""
        if obj.docstring:
            example = r"^>>> .*(?:\n.+)*"
            obj.docstring.value = re.sub(
                example, r"```pycon\n\g<0>\n```", obj.docstring.value, flags=re.M
            )
