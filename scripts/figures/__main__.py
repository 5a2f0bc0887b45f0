from scripts.figures.images import IMAGE, draw, is_current
from scripts.figures.pages import filled_pages

for page, text in filled_pages().items():
    if text != page.read_text():
        page.write_text(text)
        print(f"Wrote {page.name}.")
if not (IMAGE.exists() and is_current()):
    draw()
    print(f"Drew {IMAGE.name}.")
