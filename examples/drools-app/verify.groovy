def log = new File(basedir, 'build.log').text
assert log.count('Clash in Atrium at 11') == 4
assert log.count('1 rules on CORGI, 0 on Phreak') == 2
assert log.count('this is Drools 10.1.0. All rules stay on Phreak.') == 1
assert log.count('this is Drools 9.44.0.Final. All rules stay on Phreak.') == 1
assert log.contains('this is Drools 10.1.0. Use that version, or set corgi.fallback=allow.')
