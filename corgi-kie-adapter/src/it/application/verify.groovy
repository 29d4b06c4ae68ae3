def log = new File(basedir, 'build.log').text
assert log.count('pair 12') == 7
assert log.count('pair 34') == 7
assert log.count('All rules stay on Phreak.') == 3
assert log.count('this is Drools 7.74.1.Final. All rules stay on Phreak.') == 1
assert log.count('this is Drools 8.29.0.Final. All rules stay on Phreak.') == 1
assert log.count('this is Java 11. All rules stay on Phreak.') == 1
assert log.contains('this is Drools 8.29.0.Final. Change that, or set corgi.fallback=allow.')
assert log.count('1 rules on CORGI, 0 on Phreak') == 8
