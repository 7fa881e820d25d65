"""Sizes beyond which input is refused at once. All lie far above a course project's needs."""

MAX_FILE_BYTES = 256 * 1024
MAX_LINKS = 200  # with the frame
MAX_POINTS = 1_000  # over all links; a pin counts once on each of its links
MAX_ITEMS = 1_000  # in any one section or list: dimensions, slides, loads, rows of a table
MAX_NESTING = 8  # brackets within brackets, or parts of a dotted key
MAX_NAME_LENGTH = 60  # of a link, point, slide or dimension
MAX_TITLE_LENGTH = 300
MAX_FORMULA_LENGTH = 300

# Between these, the powers of lengths that the solver forms neither overflow nor vanish.
MAX_NUMBER = 1e12
MIN_LENGTH = 1e-9  # metres

MAX_POSITIONS = 1_000_000
MAX_LINK_POSITIONS = 10_000_000  # links times positions: about 1 GB of results
MAX_ASSEMBLIES = 4_096
