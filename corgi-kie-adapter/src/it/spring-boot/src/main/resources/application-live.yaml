corgi:
  matcher: corgi
  rules:
    phreak:
      - other
      - th*
