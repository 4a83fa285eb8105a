from django.utils.translation import get_language


def page_language() -> str:
    """Gives the page's language for the words of profiles, which are held in both languages."""
    return get_language() or "en"
