H = [2,3,3,0,3,1,1,1,2,1,2,2,3,0,1,0,0,1,2,3,1;1,1,3,3,0,3,2,0,3,0,0,3,3,2,0,1,0,3,3,3,2;3,0,3,1,1,1,2,1,2,2,3,0,2,3,0,0,1,2,3,1,1];
say = @(name) printf("\n@@ %s\n", name);
say("matrix: output"); H
say("matrix: disp"); disp(H)
say("matrix: uint8"); uint8(H)
say("matrix: mat2str"); disp(mat2str(H))
say("matrix: mat2str with class"); disp(mat2str(uint8(H), "class"))
say("matrix: num2str"); disp(num2str(H))
say("matrix: signed"); mod(H + 1, 4) - 1
say("matrix: save -ascii"); save("-ascii", "-", "H")
save_header_format_string("# Created by Octave");
say("matrix: save -text"); save("-text", "-", "H")
say("matrix: dlmwrite"); dlmwrite(stdout, H, "\t")
say("matrix: format bank"); format bank; H
say("matrix: format compact"); format short; format compact; H
say("matrix refused for sparse matrix: sparse"); sparse(H)
say("polynomial: polyout"); polyout([1 2 1 3], "x")
