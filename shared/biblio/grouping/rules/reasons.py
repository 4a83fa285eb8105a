"""What a comparison can find. Each member has a line in weights.toml, under its name in lower case."""

from enum import StrEnum

from shared.base.vocabulary import N_


class Reason(StrEnum):
    """A finding about two texts. Its value is the message that is stored, translated and shown."""

    # Identifiers
    SAME_WORK_IDENTIFIER = N_("same Work identifier")
    SAME_WORK_NUMBER = N_("same call number")
    DIFFERENT_WORK_NUMBERS = N_("different call numbers")
    DIFFERENT_ISSNS = N_("different ISSNs")

    # Titles
    SAME_TITLE = N_("same title")
    SAME_UNIFORM_TITLE = N_("same uniform title")
    SAME_PARALLEL_TITLE = N_("same variant title")
    ONLY_OTHER_TITLES_AGREE = N_("only their other titles agree")
    SAME_VARIANT_TITLE = N_("one has the other's title as a variant")
    SAME_COLLECTIVE_TITLE = N_("same collective title")
    EDITION_IN_THE_TITLE = N_("same title but for a word about the edition")
    WORD_BEFORE_THE_TITLE = N_("same title but for a word before it")
    CREATOR_IN_THE_TITLE = N_("same title but for the creator's name")
    SERIES_IN_THE_TITLE = N_("same title but for the name of the series")
    SAME_TITLE_OF_A_VOLUME = N_("one's title is that of the other's volume")
    SPELLING = N_("titles differ only in spelling")
    SLIP = N_("titles differ by a slip of one letter")
    SAME_READING = N_("same reading")
    TRANSCRIBED_NAME = N_("a name in the title is transcribed in two ways")
    SIMILAR_NAME = N_("titles have similar foreign names")
    LIKELY_SAME_READING = N_("likely the same reading")
    SMALL_KANA = N_("titles differ in a small kana")
    WORDS_SOUND_ALIKE = N_("different words that sound alike")
    MORE_AFTER_A_SPACE = N_("one title goes on after a space")
    MORE_BEFORE_A_SPACE = N_("one title has more before a space")
    ONE_TITLE_HOLDS_THE_OTHER = N_("one title holds the other")
    ALMOST_THE_SAME_TITLE = N_("almost the same title")
    SIMILAR_TITLES = N_("similar titles")
    A_WORD_IN_COMMON = N_("titles have a telling word in common")
    SEQUEL = N_("one may be a sequel")
    ABOUT_THE_OTHER = N_("one may be about the other")
    DIFFERENT_TITLES = N_("different titles")
    DIFFERENT_UNIFORM_TITLES = N_("different uniform titles")
    NO_REAL_TITLE = N_("no real title")
    ANOTHER_SELECTION = N_("perhaps another selection")
    ANOTHER_ISSUE = N_("perhaps another year's issue")

    # Subtitles and volumes
    SIMILAR_SUBTITLES = N_("similar subtitles")
    DESCRIPTIVE_SUBTITLE = N_("a subtitle only describes the book")
    ONLY_ONE_HAS_A_SUBTITLE = N_("only one has a subtitle")
    REWORDED_SUBTITLE = N_("subtitles partly agree")
    DIFFERENT_SUBTITLES = N_("different subtitles")
    ONLY_ONE_NAMES_A_PART = N_("only one names a part")
    DIFFERENT_PARTS = N_("different parts")
    ONLY_ONE_IS_NUMBERED = N_("only one is a part or a collection")
    PERHAPS_THE_FIRST_VOLUME = N_("one may be the first volume of the other")
    DIFFERENT_VOLUMES = N_("different volumes")
    DIVIDED_DIFFERENTLY = N_("volumes of sets that are divided differently")

    # Creators
    SAME_AUTHORITY_RECORD = N_("same authority record")
    SAME_CREATOR = N_("same creator")
    SAME_STATEMENT = N_("same statement of responsibility")
    CREATORS_READ_ALIKE = N_("creators' names are read alike")
    CREATOR_IS_THE_TRANSLATOR = N_("one's creator is the other's translator")
    CREATORS_SOUND_ALIKE = N_("creators sound alike")
    CREATORS_IN_DIFFERENT_SCRIPTS = N_("creators in different scripts")
    ONE_CREATOR_IN_COMMON = N_("one creator in common")
    SIMILAR_CREATORS = N_("similar creators")
    PERHAPS_NAMESAKES = N_("perhaps namesakes")
    NAMESAKES = N_("namesakes")
    DIFFERENT_CREATORS = N_("different creators")
    ONLY_ONE_NAMES_A_CREATOR = N_("only one names a creator")
    NEITHER_NAMES_A_CREATOR = N_("neither names a creator")
    ONLY_A_BODY = N_("the creator is a body")
    DIFFERENT_EDITORS = N_("different editors")
    SAME_SUPERVISOR = N_("same supervisor")
    DIFFERENT_SUPERVISORS = N_("different supervisors")
    ADAPTATION = N_("one is an adaptation")
    RETELLINGS = N_("perhaps two retellings of one tale")

    # Form and publication
    DIFFERENT_CONTENT = N_("different kinds of content")
    DIFFERENT_GENRES = N_("different genres")
    TWO_ISBNS = N_("two ISBNs from one publisher within a year")
    DIFFERENT_NUMBERS_IN_A_SERIES = N_("different numbers in a series")
    SHELVED_AS_TWO_VOLUMES = N_("shelved as different volumes")

    # Circumstances, which weigh nothing themselves and change what a difference means
    SAME_ISBN = N_("same ISBN")
    SAME_YEAR = N_("one publisher issued both in one year")
    ONE_PUBLISHER = N_("one publisher issued both, and neither as a new edition")
    NEW_EDITION = N_("one is the publisher's new edition")
    NEXT_EDITION = N_("the editions are numbered in sequence")
    REISSUED_IN_A_SERIES = N_("the later book is in a series that the earlier was not in")
    YEARS_APART = N_("they came out many years apart")
    LATER_IS_BRIEFER = N_("the later book has the shorter title")
    OTHER_PUBLISHERS = N_("different publishers")
    SAME_SERIES = N_("same series")
    OTHER_SERIES = N_("different series")
    SAME_SHELF_MARK = N_("shelved in the same place")
    SAME_TRANSLATOR = N_("same translator or editor")
    RETRANSLATED = N_("different translators of one author")
    EARLY_BOOKS = N_("an early book")
    OLD_SPELLING = N_("one is in the old spelling")
    OLD_TEXT = N_("one text under different editors")
    CLASSIC_COLLECTION = N_("a collection that many publishers have issued")
    TELLING_TITLE = N_("an uncommon title")
    RARE_TITLE = N_("a rare title")
    COMMON_TITLE = N_("a very common title")
    TITLE_OF_SEVERAL = N_("several of the creator's books have such a title")

    # Clustering
    TWICE_IN_ONE_BOOK = N_("twice in one book")
    MATCHES_ANOTHER_WORK = N_("also matches another Work")
