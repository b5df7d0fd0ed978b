"""The certificate: what the recorded answers prove about an allocation. See docs/explanation/certificate.md.

Nothing here knows a protocol's steps. Decisions rest on IEEE arithmetic alone, so that a replay on
another machine takes the same ones.
"""
