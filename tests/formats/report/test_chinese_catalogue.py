"""Every sentence of a result or an error has its Chinese, and the catalogue holds nothing else.

Paste each line that a failure prints into the file that it names, and write the Chinese.
Delete an unused entry, or move it to stored.toml if a release has put it in results.
If a text is in no result and no error, as a log's line is not, name its place in UNSEEN below.
"""

import json
import re
import tomllib
from collections import Counter, defaultdict
from functools import cache
from itertools import chain

import pytest

from formats.language.catalogue import catalogue
from formats.language.entry import SLOT
from formats.language.sentences import entries_used, split, untranslated
from formats.language.words import known_label
from tests.helpers.source_texts import FIGURE, ROOT, source_texts, texts_of

FOLDER = "formats/language/zh/sentences"
STORED = f"{FOLDER}/stored.toml"
PHRASES = "formats/language/zh/phrases.toml"
PROSE = re.compile(r"[A-Za-z]{2,}[,:]? .*[a-z]{2}|\b[A-Za-z][a-z]{2,} | [a-z]{3,}\b")
PATTERN = re.compile(r"\\[bdw1]|\(\?|\w\|\w")

UNSEEN = {
    # Descriptions of fields and routes, and titles: the page has its own table of those.
    "Annotated", "MethodEntry", "metadata=", "_request", "_Case", "_whole", "_TABLE=", "answer",
    "parameter", "headers=",
    # Logs, headers, and errors for a programmer or between the parts of the service.
    "exception", "error", "filterwarnings", "challenge=", "setdefault", "_disposition:",
    "_FILE_POLICY=", "_REPORT_POLICY=", "_RENAMED=", "_post:", "AssertionError", "AttributeError",
    "ValueError", "TypeError", "ArithmeticError", "ConnectionError", "Demoted",
    # What is matched or parsed, and the workbooks' own English.
    "compile", "cast", "startswith", "looked for", "_DITTOS=", "_FONTS=", "_sources:", "_guide:",
    "template:", "_USUAL_UNITS=", "_offers:",
    "by", "_UNIFIED_CLAY=", "_UNIFIED_SAND=",  # A step's formula.
}  # fmt: skip
"""The calls, assignments (=) and definitions (:) whose texts are in no result and no error."""
OTHER_READERS = (
    "api/openapi/", "api/request_metrics.py", "api/routes/metrics.py", "api/routes/pages.py",
    "cli/", "formats/language/sentences.py", "formats/language/catalogue.py",
    "formats/language/us_figures.py", "formats/ground/headings.py", "formats/workbook.py",
    "formats/xlsx_pages.py", "workers/settings.py", "workers/store_url.py",
)  # fmt: skip
"""Files that speak to an operator or a programmer. Only what they give to NOTES is checked."""
NOT_TO_USERS = ("cli/python/", "cli/service/", "workers/settings.py")
"""Files whose errors are for a programmer or an operator."""
NOTES = {"warn", "note", "warner", "assume", "derive", "or_default", "provenance", "Caution",
         "Unreadable", "refusal"}  # fmt: skip
SHOWING = ("formats/views/", "formats/report/", "formats/plots/", "formats/language/",
           "pilework/model/units.py")  # fmt: skip
"""Files whose texts are the report's own phrases."""
FILLED = {
    "{} Give grouting.{} to learn whether this applies.": "Give {} to learn whether this applies.",
    "{} The other piles add {} mm.": "The other piles add {} mm.",
    "{} (And {} more like it.)": "(And {} more like it.)",
    ", times {} for dry boring": "JGJ 94-2008, table 5.3.10, times {} for dry boring",
    "JGJ 94-2008, table 5.3.10{}": "JGJ 94-2008, table 5.3.10",
    "the {}ward readings of {}": "the upward readings of {}; the downward readings of {}",
    "{}, not {}.": "Must be from {} to {}, not {}; Must be above {} and at most {}, not {}.",
    "Must be from {} to {} {}": "Must be from {} to {} m, not {}",
    "Must be above {} and at most {} {}": "Must be above {} and at most {} m, not {}",
    **{
        f"Has {{}} {{}}; {end}": " ".join(
            f"Has {{}} {things}; {end}" for things in ("items", "characters", "paths")
        )
        for end in ("give at least {}.", "the limit is {}.")
    },
    "Has {} values for {} {}; give one for each.": "Has {} values for {} loads; give one for each.",
    "head readings": "Has {} values for {} head readings; give one for each.",
    "This analysis": "This analysis has the keys {}.",
    "{}Sounding {}, {}: {} Check the column's unit and its voids.": (
        "Sounding {}, {}: {}. Check the column's unit and its voids."
    ),
    **{
        said: said.replace("in ,", "in GEOL,").replace(":  ", ": GEOL ")
        for said in (
            "Line {}, in , starts with none of HEADING, UNIT, TYPE or DATA.",
            "Line {}:  must have one HEADING line, at its start.",
            "Line {}:  has the same heading twice.",
        )
    },
    "no file": "This operation takes no file.",
    "{}, but found {}.": (
        "Expecting value, but found {}. Expecting ',' delimiter, but found {}. "
        "Expecting property name enclosed in double quotes, but found {}."
    ),
    "A key may have {} unfinished {} (PILEWORK_MAX_QUEUED_{}), and this request would pass that.": (
        " ".join(
            f"A key may have {{}} unfinished {what} (PILEWORK_MAX_QUEUED_{what.upper()}), and this "
            "request would pass that."
            for what in ("jobs", "cases")
        )
    ),
    "Cannot read {}: {}.": (
        "Cannot read {}: No such file or directory. Cannot read {}: Is a directory. "
        "Cannot read {}: Permission denied."
    ),
    **{
        said: f"Cell {{}} {said}"
        for said in (
            "holds {}.",
            "holds the date {}.",
            "holds {}, which is not one number.",
            "holds a formula that was never computed.",
            "holds a formula that ends in an error.",
            "is in {}: write it without brackets, as in 10; 20",
            "is not valid JSON: {}",
            "stands for a whole section.",
        )
    },
    "{} Start the heading with # if the column is a comment.": (
        "Start the heading with # if the column is a comment."
    ),
    "{} Mend the model, or use its own coordinates.": "Mend the model, or use its own coordinates.",
    "cell {}{}": "Cell {}; cell {}",
    "the {} of {}": "the shaft of layer {}, the base of layer {} ({})",
    "It is {} m {}, and piles are {} to {} m {}.": (
        "It is {} m wide, and piles are {} to {} m wide. "
        "It is {} m long, and piles are {} to {} m long."
    ),
    "{} concrete": "plain concrete; reinforced concrete",
    "case {}: {}": "The first is case {}: {}",
    "The first is {}": "The first is case {}: {}",
    "The {} file: {}": ". ".join(
        f"The {role} file: {{}}" for role in ("ground", "model", "loads", "columns")
    ),
    "A model is checked by {}.": "A model is checked by load_settlement or capacity.",
    "The AGS4 file is malformed or cut short.": (
        "The AGS4 file is malformed or cut short. "
        "Line {} does not have the same number of entries as the HEADING row in GEOL."
    ),
    "{} {}, and was not read: {}.": "Row {} is not a row of the table, and was not read: {}.",
}
"""Sentences whose gaps take words from afar, and how they read when those are filled in."""


@cache
def homes():
    """The file of each entry."""
    return {
        english: f"{FOLDER}/{path.name}"
        for path in sorted((ROOT / FOLDER).glob("*.toml"))
        for english in tomllib.loads(path.read_text("utf-8"))
    }


def sentences_of(words):
    """The sentences of a text, as a result would have them."""
    gapped = (sentence.replace(FIGURE, "{}") for sentence in split(words))
    return [FILLED.get(sentence, sentence).replace("{}", FIGURE) for sentence in gapped]


def lookups(words):
    return {entry for sentence in sentences_of(words) for entry in entries_used(sentence)}


def is_checked(text):
    if (
        not PROSE.search(text.words.strip())
        or PATTERN.search(text.words)
        or "inlined" in text.within
        or text.file.startswith(NOT_TO_USERS)
    ):
        return False
    if text.within & NOTES:
        return True
    return not (text.within & UNSEEN or text.file.startswith(OTHER_READERS))


def home_of(file):
    """The file that holds most of the sentences of this module, or else of its package."""
    for place in (file, file.rpartition("/")[0], ""):
        near = (text.words for text in source_texts() if text.file.startswith(place))
        counts = Counter(homes()[e] for words in near for e in lookups(words) if " " in e)
        del counts[STORED]
        if counts:
            return counts.most_common(1)[0][0]
    raise AssertionError("The catalogue is empty.")


def missing(texts):
    """The TOML lines that these texts lack, under the name of their file."""
    lacking = defaultdict(dict)
    for text in filter(is_checked, texts):
        if text.file.startswith(SHOWING) or "say" in text.within:
            if text.words not in catalogue("zh/phrases"):
                lacking[PHRASES].setdefault(text.words, text)
            continue
        for sentence in chain(*map(untranslated, sentences_of(text.words))):
            english = sentence.removesuffix(".").replace(FIGURE, "{}")
            lacking[text.file].setdefault(english, text)
    return "\n".join(
        f"# Add to {PHRASES if file == PHRASES else home_of(file)}\n"
        + "\n".join(
            f'{json.dumps(english, ensure_ascii=False)} = ""  # {text.file}:{text.line}'
            for english, text in lines.items()
        )
        for file, lines in lacking.items()
    )


def unused(entries, texts):
    """The entries that translate no text, as it stands or with other texts in its gaps."""
    whole = {text.words for text in texts}
    said = {part.removesuffix(".") for words in whole for part in split(words)}
    used = {entry for words in whole if re.search("[a-z]", words) for entry in lookups(words)}
    gapped = [words.split(FIGURE) for words in said if FIGURE in words and words != FIGURE]

    def is_filler(words):
        return words in whole or words in said or not re.search("[a-z]", words)

    def is_made(english):
        wording = SLOT.sub(FIGURE, english)
        fits = (
            re.fullmatch("(.*?)".join(map(re.escape, pieces)), wording)
            for pieces in gapped
            if all(piece in wording for piece in pieces)
        )
        return wording in said or any(fit and all(map(is_filler, fit.groups())) for fit in fits)

    return [english for english in entries if english not in used and not is_made(english)]


def test_no_sentence_is_missing():
    assert sum(map(is_checked, source_texts())) > 800
    if lines := missing(source_texts()):
        pytest.fail(f"These have no Chinese:\n{lines}", pytrace=False)


def test_no_sentence_is_unused():
    current = [english for english, file in homes().items() if file != STORED]
    if idle := [f"{homes()[english]}: {english}" for english in unused(current, source_texts())]:
        pytest.fail("\n".join(["No source says these:", *idle]), pytrace=False)


def test_no_sentence_of_today_rests_on_a_stored_wording():
    checked = filter(is_checked, source_texts())
    used = {entry for text in checked for entry in lookups(text.words)}
    assert sorted(e for e in used if homes()[e] == STORED) == [], f"Move these out of {STORED}."


def test_the_reports_own_phrases_are_neither_missing_nor_unused():
    template = (ROOT / "formats/report/report.html").read_text("utf-8")
    in_template = set(re.findall(r'say\("(.*?)"[,)]', template))
    phrases, in_source = set(catalogue("zh/phrases")), {text.words for text in source_texts()}
    assert sorted(in_template - phrases) == [], f"Add these to {PHRASES}."
    assert sorted(phrases - in_template - in_source) == [], f"Delete these from {PHRASES}."


def test_each_default_and_derived_value_has_a_chinese_name():
    noted = (text.words for text in source_texts() if "noted key" in text.within)
    keys = {words for words in noted if FIGURE not in words.rpartition(".")[2]}
    assert len(keys) > 30
    assert sorted(k for k in keys if not known_label(k)) == [], "Add these to labels.toml."


def test_each_filled_sentence_is_in_the_source():
    said = {part.replace(FIGURE, "{}") for text in source_texts() for part in split(text.words)}
    assert sorted(set(FILLED) - said) == []


def test_no_chinese_is_left_empty():
    entries = catalogue("zh/sentences") | catalogue("zh/phrases")
    assert [english for english, chinese in entries.items() if not chinese.strip()] == []


@pytest.mark.parametrize(
    "body",
    [
        'notes.warn("frost", f"The crust is frozen to {depth:g} m. Check both.")',
        'notes.warner(grave)("frost", f"The crust is frozen to {depth} m.", None)',
        'what = "frozen"; return f"The crust is {what} to {depth} m."',
        'said = "The crust is "; said += f"frozen to {depth} m."; return Missing("", said)',
        'return "Check both." if grave else "The crust is frozen to " + depth + " m."',
    ],
)
def test_a_new_sentence_is_found_however_it_is_built(body):
    assert missing(texts_of(f"def frost():\n    {body}", "pilework/verdict/frost.py")) == (
        f"# Add to {FOLDER}/verdict.toml\n"
        '"The crust is frozen to {} m" = ""  # pilework/verdict/frost.py:2'
    )


def test_one_changed_word_is_both_missing_and_unused():
    entry = "The log ends at {#} m"
    before, after = (texts_of(f'x = f"The log {verb} at {{z}} m."') for verb in ("ends", "stops"))
    assert (missing(before), unused([entry], before)) == ("", [])
    assert '"The log stops at {} m" = ""' in missing(after)
    assert unused([entry], after) == [entry]
