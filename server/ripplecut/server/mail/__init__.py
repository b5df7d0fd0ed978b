"""Email, for people who have answered and left.

`addresses` keeps who wants it, `stopping` ends that, and `limits` says how much they get.

A session queues each mail with its event (`sessions/news.py`), and `sender` empties that queue: it has
`pages` make the mail's links, `wording` write its text and `smtp` hand it over. So no session ever waits for
a mail server.
"""
