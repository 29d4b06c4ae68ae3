def log = new File(basedir, 'build.log').text
assert log.count('Clash in Atrium at 11') == 4
assert log.count('1 rules on CORGI, 0 on Phreak') == 4
