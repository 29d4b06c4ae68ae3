def log = new File(basedir, 'build.log').text
assert log.count('Clash in Atrium at 11') == 5
assert log.count('1 rules on CORGI, 0 on Phreak') == 4
assert log.count('Yes, as far as it ran: 1 of 1 rule on CORGI') == 1
assert new File(basedir, 'target/corgi-results/TEST-corgi.xml').text.contains('name="clash"><failure')
