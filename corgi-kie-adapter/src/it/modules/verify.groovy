def log = new File(basedir, 'build.log').text
assert log.count('traits: pair 12') == 2
assert log.count('traits: regular 1') == 2
assert log.count('TraitRuntimeComponentFactoryImpl makes the KieSessions here. All rules stay on Phreak.') == 2

assert log.count('metric: pair 12') == 1
assert log.contains('evalCount:')
assert log.count('is on Phreak because org.drools.metric.phreak.MetricPhreakNetworkNodeFactoryImpl evaluates the nodes here') == 1

assert log.count('reliability: pair 12') == 1
assert log.count('ReliableRuntimeComponentFactoryImpl makes the KieSessions here. All rules stay on Phreak.') == 1

assert log.readLines().findAll { it.startsWith('ruleflow: ') } == ['ruleflow: before the process 0', 'ruleflow: pair 12', 'ruleflow: state 2']
assert log.count('1 rules on CORGI, 0 on Phreak') == 1
