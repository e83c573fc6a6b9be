"""Writing the reference pages, rendering the manual as a website, and checking its links."""
