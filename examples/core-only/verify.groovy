def clashes = new File(basedir, 'build.log').readLines().findAll { it.startsWith('Clash: ') }
assert clashes == ['Clash: Booking[room=Atrium, start=11, end=13]']

def counts = (new File(basedir, 'build.log').text =~ /Rules: (\d+) matched, (\d+) have no match, (\d+) ran out of time/)[0]
def (matched, refuted, undecided) = counts[1..3]*.toInteger()
assert matched + refuted + undecided == 1000
assert matched > 900
