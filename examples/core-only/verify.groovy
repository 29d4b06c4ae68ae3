def clashes = new File(basedir, 'build.log').readLines().findAll { it.startsWith('Clash: ') }
assert clashes == ['Clash: Booking[room=Atrium, start=11, end=13]']
