H = [2,3,3,0,3,1,1,1,2,1,2,2,3,0,1,0,0,1,2,3,1;1,1,3,3,0,3,2,0,3,0,0,3,3,2,0,1,0,3,3,3,2;3,0,3,1,1,1,2,1,2,2,3,0,2,3,0,0,1,2,3,1,1];
say(name) = print("\n@@ ", name);
say("matrix: output");
H
say("matrix: print");
print(H)
say("matrix: output of residues");
Mod(H, 4)
say("matrix: print of residues");
print(Mod(H, 4))
say("matrix: centerlift");
centerlift(Mod(H, 4))
say("matrix: printtex");
printtex(H)
say("matrix: printp");
printp(H)
say("matrix: rows");
print(vector(3, i, H[i,]))
say("matrix refused for ~: columns");
print(Vec(H))
say("matrix refused for not over Z4: mod 5");
Mod(H, 5)
h = x^3 + 2*x^2 + x - 1;
say("polynomial: integers");
h
say("polynomial: residues");
h * Mod(1, 4)
say("polynomial: Vecrev");
Vecrev(h * Mod(1, 4))
say("polynomial: printtex");
printtex(h)
say("polynomial: lift");
polhensellift(x^7 - 1, lift(factormod(x^7 - 1, 2)[,1]~), 2, 2)[2]
say("polynomial refused for not over Z4: mod 2");
h * Mod(1, 2)
say("matrix: with its number in the history");
default(timer, 0); print("%7 = "); H
