def log = new File(basedir, 'build.log').text
assert log.count('pair 12') == 3
assert log.count('3 rules also on CORGI, 0 only on Phreak, 0 without a join; corgi.matcher=shadow, from MicroProfile Config.') == 1
assert log.count('1 rules on CORGI, 2 on Phreak, 0 without a join; corgi.matcher=corgi, from MicroProfile Config.') == 1
assert log.count('All rules are on Phreak: corgi.matcher=phreak, from the environment variable CORGI_MATCHER.') == 1
assert log.count('corgi.lookahaed, from MicroProfile Config, is no setting of CORGI and has no effect. Did you mean corgi.lookahead?') == 3
assert log.count('is no setting') == 3
